use std::cmp::Ordering;

use lua_number::{ArithError, ArithOp, Level, Number, arith, float, integer};
use pretty_assertions::assert_eq;
use proptest::prelude::*;

use crate::{bits, floats, integers};

fn check(a: &str, op: ArithOp, b: &str, expected: Result<&str, ArithError>) {
    let number = |text: &str| Number::parse(text.as_bytes()).unwrap();
    for &level in Level::ALL {
        let result = arith(level, op, number(a), number(b)).map(|number| number.to_string());
        assert_eq!(result, expected.map(String::from), "{a} {op:?} {b}");
    }
}

#[test]
fn operators_keep_or_convert_the_subtype() {
    check("9223372036854775807", ArithOp::Add, "1", Ok("-9223372036854775808"));
    check("1", ArithOp::Sub, "1.0", Ok("0.0"));
    check("6", ArithOp::Div, "3", Ok("2.0"));
    check("2", ArithOp::Pow, "10", Ok("1024.0"));
    check("-7", ArithOp::FloorDiv, "2", Ok("-4"));
    check("7", ArithOp::FloorDiv, "0.0", Ok("inf"));
    check("-7.5", ArithOp::Mod, "2", Ok("0.5"));
    check("-1", ArithOp::Mod, "1e999", Ok("inf"));
    check("0.0", ArithOp::Neg, "0", Ok("-0.0"));
    check("3.0", ArithOp::BitAnd, "6", Ok("2"));
    check("-1", ArithOp::ShiftRight, "63", Ok("1"));
    check("0", ArithOp::BitNot, "0.5", Ok("-1"));
    check("1", ArithOp::FloorDiv, "0", Err(ArithError::DivideByZero));
    check("1", ArithOp::Mod, "0", Err(ArithError::ModuloByZero));
    check("1", ArithOp::BitOr, "0x1p63", Err(ArithError::NotAnInteger));
}

#[test]
fn the_levels_differ_on_the_modulo_of_tiny_floats() {
    assert_eq!(float::modulo(Level::Lua53, -1e-200, 1e-150), -1e-200);
    assert_eq!(float::modulo(Level::Lua54, -1e-200, 1e-150), 1e-150);
}

#[test]
fn scaling_rounds_once_and_saturates() {
    assert_eq!(float::scale(1.5, -1074), 1e-323);
    assert_eq!(float::scale(-1.0, i32::MAX), f64::NEG_INFINITY);
    assert_eq!(float::scale(f64::MAX, i32::MIN), 0.0);
    assert_eq!(float::normalize(5e-324), (0.5, -1073));
}

proptest! {
    #[test]
    fn integer_division_floors(a in integers(), b in integers()) {
        let (wide_a, wide_b) = (i128::from(a), i128::from(b));
        let quotient = (wide_a * wide_b.signum()).checked_div_euclid(wide_b.abs());
        prop_assert_eq!(integer::floor_div(a, b), quotient.map(|q| q as i64));
        prop_assert_eq!(integer::modulo(a, b), quotient.map(|q| (wide_a - q * wide_b) as i64));
    }

    #[test]
    fn shifts_are_logical(a in integers(), count in prop_oneof![-70..70i64, integers()]) {
        let widened = u128::from(a as u64);
        let by = count.unsigned_abs().min(64);
        let (left, right) = ((widened << by) as i64, (widened >> by) as i64);
        let expected = if count < 0 { (right, left) } else { (left, right) };
        prop_assert_eq!((integer::shift_left(a, count), integer::shift_right(a, count)), expected);
    }

    #[test]
    fn float_shortcuts_are_exact(a in floats(), b in floats()) {
        prop_assert_eq!(bits(float::floor(a)), bits(a.floor()));
        prop_assert_eq!(bits(float::remainder(a, b)), bits(a % b));
        let (fraction, power) = float::normalize(a);
        prop_assert_eq!(bits(float::scale(fraction, power)), bits(a));
    }

    #[test]
    fn conversions_to_integer_are_exact(a in floats()) {
        let narrow = |whole: f64| i64::try_from(whole as i128).ok().filter(|_| !whole.is_nan());
        prop_assert_eq!(float::floor_to_integer(a), narrow(a.floor()));
        prop_assert_eq!(float::ceil_to_integer(a), narrow(a.ceil()));
        prop_assert_eq!(float::to_integer(a), narrow(a).filter(|_| a.fract() == 0.0));
    }

    #[test]
    fn mixed_comparisons_are_exact(a in integers(), other in floats(), near in any::<bool>()) {
        let b = if near { a as f64 } else { other };
        let order = (!b.is_nan()).then(|| {
            let fraction = if b.floor() < b { Ordering::Less } else { Ordering::Equal };
            i128::from(a).cmp(&(b.floor() as i128)).then(fraction)
        });
        let (a, b) = (Number::Integer(a), Number::Float(b));
        prop_assert_eq!(a.partial_cmp(&b), order);
        prop_assert_eq!(a == b, order.is_some_and(Ordering::is_eq));
        prop_assert_eq!(a < b, order.is_some_and(Ordering::is_lt));
        prop_assert_eq!(a <= b, order.is_some_and(Ordering::is_le));
        prop_assert_eq!(b < a, order.is_some_and(Ordering::is_gt));
        prop_assert_eq!(b <= a, order.is_some_and(Ordering::is_ge));
    }
}
