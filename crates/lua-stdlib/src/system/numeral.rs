//! Finds the end of a numeral in a stream, for `read("n")`.
//!
//! A stream offers one byte of lookahead, so the scan takes the longest run that could begin a
//! numeral and never backs up: reading `1e+x` consumes `1e+` and then fails to convert.

use std::io;

use super::stream::Stream;

/// The longest numeral that can be read.
const LONGEST: usize = 200;

/// The text of what may be a numeral.
pub(crate) struct Numeral {
    text: [u8; LONGEST],
    length: usize,
}

impl Numeral {
    pub(crate) fn text(&self) -> &[u8] {
        &self.text[..self.length]
    }
}

/// How far into a numeral the scan is.
#[derive(Clone, Copy)]
enum Part {
    Start,
    Signed,
    Zero,
    Whole { has_digit: bool },
    Fraction { has_digit: bool },
    ExponentMark,
    Exponent,
}

impl Stream {
    /// Skips white space and takes what looks like a numeral. One that is too long comes back empty.
    pub(crate) fn read_numeral(&mut self) -> io::Result<Numeral> {
        let mut numeral = Numeral { text: [0; LONGEST], length: 0 };
        let mut part = Part::Start;
        let mut is_hexadecimal = false;
        while let Some(&byte) = self.available()?.first() {
            let is_digit = byte.is_ascii_digit() || (is_hexadecimal && byte.is_ascii_hexdigit());
            let is_mark = byte.to_ascii_lowercase() == if is_hexadecimal { b'p' } else { b'e' };
            part = match (part, byte) {
                (Part::Start, b' ' | b'\t'..=b'\r') => {
                    self.consume(1);
                    continue;
                }
                (Part::Start, b'+' | b'-') => Part::Signed,
                (Part::Start | Part::Signed, b'0') => Part::Zero,
                (Part::Zero, b'x' | b'X') => {
                    is_hexadecimal = true;
                    Part::Whole { has_digit: false }
                }
                (Part::ExponentMark, b'+' | b'-') => Part::Exponent,
                (Part::ExponentMark | Part::Exponent, b'0'..=b'9') => Part::Exponent,
                (Part::ExponentMark | Part::Exponent, _) => break,
                (Part::Fraction { .. }, _) if is_digit => Part::Fraction { has_digit: true },
                (_, _) if is_digit => Part::Whole { has_digit: true },
                (Part::Start | Part::Signed, b'.') => Part::Fraction { has_digit: false },
                (Part::Zero, b'.') => Part::Fraction { has_digit: true },
                (Part::Whole { has_digit }, b'.') => Part::Fraction { has_digit },
                (
                    Part::Zero
                    | Part::Whole { has_digit: true }
                    | Part::Fraction { has_digit: true },
                    _,
                ) if is_mark => Part::ExponentMark,
                _ => break,
            };
            if numeral.length == LONGEST {
                numeral.length = 0;
                break;
            }
            numeral.text[numeral.length] = byte;
            numeral.length += 1;
            self.consume(1);
        }
        Ok(numeral)
    }
}
