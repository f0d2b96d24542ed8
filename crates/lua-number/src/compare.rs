//! Exact comparison of an integer with a float.
//!
//! Converting the integer may round it, but rounding is monotonic: if the converted value differs
//! from the float, it differs on the right side. Only a tie needs a second look.

use std::cmp::Ordering;

use crate::float::TWO_TO_63;

/// The order of `a` and `b`; `None` if `b` is NaN.
#[inline]
pub(crate) fn integer_with_float(a: i64, b: f64) -> Option<Ordering> {
    (a as f64).partial_cmp(&b).map(|order| order.then_with(|| break_tie(a, b)))
}

/// The order of an integer and the float that it rounds to.
#[inline]
fn break_tie(integer: i64, rounded: f64) -> Ordering {
    if rounded >= TWO_TO_63 { Ordering::Less } else { integer.cmp(&(rounded as i64)) }
}
