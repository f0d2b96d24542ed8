use lua_number::raw::{FloatFormat, Notation};
use lua_number::{Number, NumberBuffer, integer};
use pretty_assertions::assert_eq;
use proptest::prelude::*;

use crate::{floats, integers};

/// The parsed number with its subtype, or `None`.
fn parse(text: &str) -> String {
    Number::parse(text.as_bytes()).map_or("None".into(), |number| format!("{number:?}"))
}

fn printf(notation: Notation, precision: Option<u8>, alternate: bool, value: f64) -> String {
    let mut text = Vec::new();
    FloatFormat { notation, precision, alternate }.append(value, &mut text);
    assert!(text.len() <= FloatFormat::MAX_LENGTH);
    String::from_utf8(text).unwrap()
}

/// `%e` by way of Rust's formatter.
fn model_scientific(value: f64, precision: usize) -> (String, i32) {
    let text = format!("{value:.precision$e}");
    let (digits, power) = text.split_once('e').unwrap();
    (digits.into(), power.parse().unwrap())
}

/// `%g` as the C standard defines it.
fn model_general(value: f64, count: usize) -> String {
    let trim = |text: String| match text.contains('.') {
        true => text.trim_end_matches('0').trim_end_matches('.').to_string(),
        false => text,
    };
    let (digits, power) = model_scientific(value, count - 1);
    if (-4..count as i32).contains(&power) {
        trim(format!("{value:.*}", (count as i32 - 1 - power) as usize))
    } else {
        format!("{}e{power:+03}", trim(digits))
    }
}

#[test]
fn numerals() {
    for (text, expected) in [
        ("\x0b\t+12\r\n", "Integer(12)"),
        ("-9223372036854775808", "Integer(-9223372036854775808)"),
        ("9223372036854775808", "Float(9.223372036854776e18)"),
        ("0x1ffffffffffffffff", "Integer(-1)"),
        ("-0.", "Float(-0.0)"),
        (".5E+1", "Float(5.0)"),
        ("1e99999999999999999999", "Float(inf)"),
        ("0X.8", "Float(0.5)"),
        ("0x1e+1", "None"),
        ("0x1p-1075", "Float(0.0)"),
        ("0x1.00000000000000000001p-1075", "Float(5e-324)"),
        ("0x1.00000000000008", "Float(1.0)"),
        ("0x1.000000000000080000001", "Float(1.0000000000000002)"),
        ("0x1.fffffffffffff8p1023", "Float(inf)"),
        ("0x0p99999999999999999999999", "Float(0.0)"),
    ] {
        assert_eq!(parse(text), expected, "{text:?}");
    }
    for text in ["", " ", "-", ".", "1e", "0x", "0x.", "0x1p", "inf", "nan", "1 2", "1\0", "--1"] {
        assert_eq!(parse(text), "None", "{text:?}");
    }
    assert_eq!(integer::parse_in_base(b" -zZ ", 36), Some(-1295));
    assert_eq!(integer::parse_in_base(b"2", 2), None);
    assert_eq!(integer::parse_in_base(b"1", 37), None);
}

#[test]
fn floats_as_tostring_shows_them() {
    for (value, expected) in [
        (-0.0, "-0.0"),
        (1e13, "10000000000000.0"),
        (99_999_999_999_999.5, "1e+14"),
        (0.1 + 0.7, "0.8"),
        (1e-4, "0.0001"),
        (1e-5, "1e-05"),
        (5e-324, "4.9406564584125e-324"),
        (f64::NEG_INFINITY, "-inf"),
        (f64::NAN.copysign(-1.0), "-nan"),
    ] {
        assert_eq!(Number::Float(value).to_string(), expected);
    }
}

#[test]
fn printf_conversions() {
    use Notation::*;
    for (notation, precision, alternate, value, expected) in [
        (Fixed, Some(0), false, 0.5, "0"),
        (Fixed, Some(0), true, 1e20, "100000000000000000000."),
        (Scientific, Some(0), true, 95000.0, "1.e+05"),
        (General, None, true, 0.0, "0.00000"),
        (General, None, true, 1e10, "1.00000e+10"),
        (General, Some(3), true, 999.9, "1.e+03"),
        (Hexadecimal, None, false, 5e-324, "0x0.0000000000001p-1022"),
        (Hexadecimal, None, true, -0.0, "-0x0.p+0"),
        (Hexadecimal, Some(0), false, 1.5, "0x2p+0"),
        (Hexadecimal, Some(15), false, 1.1, "0x1.199999999999a00p+0"),
    ] {
        assert_eq!(printf(notation, precision, alternate, value), expected);
    }
    assert_eq!(printf(Fixed, Some(u8::MAX), false, f64::MIN).len(), FloatFormat::MAX_LENGTH);
}

fn finite_floats() -> impl Strategy<Value = f64> {
    floats().prop_map(|value| if value.is_finite() { value } else { 0.0 })
}

proptest! {
    #[test]
    fn integers_survive_text(value in integers()) {
        let expected = format!("Integer({value})");
        prop_assert_eq!(&parse(&Number::Integer(value).to_string()), &expected);
        prop_assert_eq!(&parse(&format!("{value:#x}")), &expected);
    }

    #[test]
    fn floats_survive_text(value in finite_floats()) {
        let expected = format!("Float({value:?})");
        prop_assert_eq!(&parse(&printf(Notation::Scientific, Some(16), false, value)), &expected);
        prop_assert_eq!(&parse(&printf(Notation::Hexadecimal, None, false, value)), &expected);
    }

    #[test]
    fn tostring_is_fourteen_digits(value in finite_floats()) {
        let mut expected = model_general(value, 14);
        let mut buffer = NumberBuffer::new();
        prop_assert_eq!(buffer.bare_float(value), expected.as_bytes());
        if !expected.contains(['.', 'e']) {
            expected += ".0";
        }
        prop_assert_eq!(buffer.float(value), expected.as_bytes());
    }

    #[test]
    fn decimal_conversions_are_exact(
        value in finite_floats(),
        precision in prop_oneof![0..20u8, 0..100u8],
    ) {
        let text = |notation| printf(notation, Some(precision), false, value);
        let precision = usize::from(precision);
        let (digits, power) = model_scientific(value, precision);
        prop_assert_eq!(text(Notation::Fixed), format!("{value:.precision$}"));
        prop_assert_eq!(text(Notation::Scientific), format!("{digits}e{power:+03}"));
        prop_assert_eq!(text(Notation::General), model_general(value, precision.max(1)));
    }

    #[test]
    fn short_decimals_round_correctly(text in r"[0-9]{0,10}\.[0-9]{0,10}") {
        let expected = text.parse().map_or("None".into(), |value: f64| format!("Float({value:?})"));
        prop_assert_eq!(parse(&text), expected);
    }

    #[test]
    fn a_sign_only_negates(text in "(0[xX])?[0-9a-f.]{0,20}([eEpP][-+]?[0-9]{0,4})?") {
        let read = |text: &str| Number::parse(text.as_bytes()).map(|n| n.to_float().abs());
        prop_assert_eq!(read(&format!(" -{text} ")), read(&text));
    }
}
