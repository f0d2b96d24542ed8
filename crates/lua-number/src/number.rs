//! A number of either subtype, for code that does not know which it has.

use std::cmp::Ordering;
use std::fmt;

use crate::{NumberBuffer, compare, float, parse};

/// A Lua number.
///
/// It compares as in Lua, by mathematical value: `Integer(1) == Float(1.0)`, and NaN equals
/// nothing. It displays as `tostring` shows it.
#[derive(Clone, Copy, Debug)]
pub enum Number {
    /// A 64-bit integer, whose arithmetic wraps around.
    Integer(i64),
    /// An IEEE 754 double.
    Float(f64),
}

impl Number {
    /// Reads a numeral as `tonumber` does: decimal or hexadecimal, with an optional sign and
    /// surrounding whitespace.
    ///
    /// A decimal integer that does not fit becomes a float; a hexadecimal one wraps around.
    #[doc(alias = "luaO_str2num")]
    #[inline]
    pub fn parse(text: &[u8]) -> Option<Number> {
        parse::numeral(text)
    }

    /// The nearest float.
    #[inline]
    pub fn to_float(self) -> f64 {
        match self {
            Number::Integer(value) => value as f64,
            Number::Float(value) => value,
        }
    }

    /// The integer with exactly this value, if there is one.
    #[inline]
    pub fn to_integer(self) -> Option<i64> {
        match self {
            Number::Integer(value) => Some(value),
            Number::Float(value) => float::to_integer(value),
        }
    }
}

impl From<i64> for Number {
    #[inline]
    fn from(value: i64) -> Number {
        Number::Integer(value)
    }
}

impl From<f64> for Number {
    #[inline]
    fn from(value: f64) -> Number {
        Number::Float(value)
    }
}

impl PartialEq for Number {
    #[inline]
    fn eq(&self, other: &Number) -> bool {
        self.partial_cmp(other) == Some(Ordering::Equal)
    }
}

impl PartialOrd for Number {
    #[inline]
    fn partial_cmp(&self, other: &Number) -> Option<Ordering> {
        match (*self, *other) {
            (Number::Integer(a), Number::Integer(b)) => Some(a.cmp(&b)),
            (Number::Float(a), Number::Float(b)) => a.partial_cmp(&b),
            (Number::Integer(a), Number::Float(b)) => compare::integer_with_float(a, b),
            (Number::Float(a), Number::Integer(b)) => {
                compare::integer_with_float(b, a).map(Ordering::reverse)
            }
        }
    }
}

impl fmt::Display for Number {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(str::from_utf8(NumberBuffer::new().number(*self)).map_err(|_| fmt::Error)?)
    }
}
