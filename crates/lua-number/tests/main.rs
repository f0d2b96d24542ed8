//! Examples from the reference, and properties checked against slower, plainer models.
//! `PROPTEST_CASES` makes the properties run for longer.

mod arithmetic;
mod text;

use proptest::prelude::*;

/// Integers of every width, and those at the edges.
fn integers() -> impl Strategy<Value = i64> {
    prop_oneof![
        (any::<i64>(), 0..64u32).prop_map(|(value, shift)| value >> shift),
        (0..64u32, -2..=2i64).prop_map(|(bit, offset)| (1i64 << bit).wrapping_add(offset)),
        (0..64u32, -2..=2i64).prop_map(|(bit, offset)| (-1i64 << bit).wrapping_add(offset)),
    ]
}

/// Any bit pattern, and the kinds that programs have: whole, short decimal, short binary (which
/// tie when rounded), and neighbours of powers of ten.
fn floats() -> impl Strategy<Value = f64> {
    prop_oneof![
        any::<u64>().prop_map(f64::from_bits),
        integers().prop_map(|value| value as f64),
        (integers(), 0..25).prop_map(|(value, power)| value as f64 / 10f64.powi(power)),
        (integers(), -70..70).prop_map(|(value, power)| value as f64 * 2f64.powi(power)),
        (-30..45, -60..60i64).prop_map(|(power, offset)| {
            f64::from_bits(10f64.powi(power).to_bits().wrapping_add_signed(offset))
        }),
        proptest::sample::select(&[-0.0, 0.5, 5e-324, f64::MAX, f64::INFINITY, f64::NAN][..]),
    ]
}

/// A float's bits, with all NaNs alike.
fn bits(value: f64) -> u64 {
    if value.is_nan() { u64::MAX } else { value.to_bits() }
}
