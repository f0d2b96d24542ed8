//! Directives against C's rules and Rust's formatter.

use pretty_assertions::assert_eq;
use proptest::prelude::*;

use super::*;

/// What the directive `%text` writes, or its error.
fn run(level: Level, text: &str, write: impl FnOnce(&Directive, &mut Vec<u8>)) -> String {
    let output = Directive::parse(level, &mut text.as_bytes()).and_then(|directive| {
        if !directive.conversion.is_ascii_alphabetic() {
            return Err(directive.unknown(level));
        }
        directive.validate(level)?;
        let mut out = Vec::new();
        write(&directive, &mut out);
        assert!(out.len() <= MAX_OUTPUT);
        Ok(out)
    });
    String::from_utf8(output.unwrap_or_else(|message| message)).unwrap()
}

fn integer(text: &str, value: i64) -> String {
    run(Level::Lua53, text, |directive, out| directive.write_integer(value, out))
}

fn float(text: &str, value: f64) -> String {
    run(Level::Lua53, text, |directive, out| directive.write_float(value, out))
}

#[test]
fn flags_interact_as_in_c() {
    assert_eq!(integer("+.0d", 0), "+");
    assert_eq!(integer("08.3d", 5), "     005");
    assert_eq!(integer("#.0o", 0), "0");
    assert_eq!(integer("#.5o", 8), "00010");
    assert_eq!(integer("#x", 0), "0");
    assert_eq!(integer("+u", -1), "18446744073709551615");
    assert_eq!(float("06f", f64::INFINITY), "   inf");
    assert_eq!(float("010A", -1.0), "-0X0001P+0");
    assert_eq!(float(" -07.1f", 1.0), " 1.0   ");
}

#[test]
fn the_levels_refuse_different_directives() {
    for (text, at_53, at_54) in [
        ("#d", "1", "invalid conversion specification: '%#d'"),
        ("------d", "invalid format (repeated flags)", "1"),
        (
            "100d",
            "invalid format (width or precision too long)",
            "invalid conversion specification: '%100d'",
        ),
    ] {
        let at = |level| run(level, text, |directive, out| directive.write_integer(1, out));
        assert_eq!([at(Level::Lua53), at(Level::Lua54)], [at_53, at_54]);
    }
}

proptest! {
    #[test]
    fn integers_agree_with_rust(bits: i64, shift in 0..64, width in 1..100usize) {
        let value = bits >> shift;
        prop_assert_eq!(integer(&format!("{width}d"), value), format!("{value:width$}"));
        prop_assert_eq!(integer(&format!("+0{width}i"), value), format!("{value:+0width$}"));
        prop_assert_eq!(integer(&format!("-{width}o"), value), format!("{value:<width$o}"));
        prop_assert_eq!(integer(&format!(".{width}X"), value), format!("{value:0width$X}"));
        let odd = value | 1;
        prop_assert_eq!(integer(&format!("#0{width}x"), odd), format!("{odd:#0width$x}"));
    }

    #[test]
    fn floats_agree_with_rust(value in -1e9..1e9, width in 1..40usize, digits in 0..20usize) {
        let with = |flags| float(&format!("{flags}{width}.{digits}f"), value);
        prop_assert_eq!(with(""), format!("{value:width$.digits$}"));
        prop_assert_eq!(with("-"), format!("{value:<width$.digits$}"));
        prop_assert_eq!(with("+0"), format!("{value:+0width$.digits$}"));
    }

    #[test]
    fn any_modifiers_give_output_or_an_error(modifiers in "[-+ #0-9.]{0,24}", value: f64) {
        for &level in Level::ALL {
            let text = run(level, &format!("{modifiers}g"), |it, out| it.write_float(value, out));
            prop_assert!(text.starts_with("invalid") || text.trim().parse::<f64>().is_ok());
        }
    }
}
