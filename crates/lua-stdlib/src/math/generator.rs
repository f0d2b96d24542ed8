//! The pseudo-random generators of both levels.
//!
//! Programs seed the generator and then rely on the sequence, so each level has the reference's:
//! xoshiro256** at 5.4, and at 5.3 that of `random` in the GNU C library.

/// Blackman and Vigna's xoshiro256**.
#[derive(Clone, Copy, Debug)]
pub(super) struct Xoshiro([u64; 4]);

impl Xoshiro {
    pub(super) fn new(first: i64, second: i64) -> Xoshiro {
        // The constant keeps the state from being all zeros; the first outputs mix the seed in.
        let mut generator = Xoshiro([first as u64, 0xff, second as u64, 0]);
        for _ in 0..16 {
            generator.next();
        }
        generator
    }

    #[inline]
    pub(super) fn next(&mut self) -> u64 {
        let [a, b, c, d] = self.0;
        self.0 = [a ^ b ^ d, a ^ b ^ c, a ^ c ^ (b << 17), (b ^ d).rotate_left(45)];
        b.wrapping_mul(5).rotate_left(7).wrapping_mul(9)
    }

    /// A float in `0..1`, from the top 53 bits of an output.
    #[inline]
    pub(super) fn fraction(output: u64) -> f64 {
        (output >> 11) as f64 / (1u64 << 53) as f64
    }

    /// A uniform value in `0..=greatest`: the low bits of `output`, or if they are too great, of
    /// the next output in which they are not.
    #[inline]
    pub(super) fn up_to(&mut self, mut output: u64, greatest: u64) -> u64 {
        let mask = u64::MAX.unbounded_shr(greatest.leading_zeros());
        while output & mask > greatest {
            output = self.next();
        }
        output & mask
    }
}

/// The lagged Fibonacci generator `x[n] = x[n - 3] + x[n - 31]`.
#[derive(Clone, Copy, Debug)]
pub(super) struct Additive {
    /// The latest values, with `x[n]` at `n % 32`.
    history: [u32; 32],
    position: usize,
}

impl Additive {
    pub(super) fn new(seed: u32) -> Additive {
        // The start is 31 values of the Park-Miller generator, and then its first three again.
        let mut history = [0; 32];
        let mut value = i64::from(seed.max(1) as i32);
        for slot in &mut history[..31] {
            *slot = value as u32;
            value = (value * 16_807).rem_euclid(i32::MAX.into());
        }
        for position in 31..34 {
            history[position % 32] = history[position - 31];
        }
        let mut generator = Additive { history, position: 34 };
        for _ in 0..310 {
            generator.fraction();
        }
        generator
    }

    /// A float in `0..1`, with 31 random bits.
    #[inline]
    pub(super) fn fraction(&mut self) -> f64 {
        let earlier = |lag: usize| self.history[self.position.wrapping_sub(lag) % 32];
        let value = earlier(3).wrapping_add(earlier(31));
        self.history[self.position % 32] = value;
        self.position = self.position.wrapping_add(1);
        f64::from(value >> 1) / f64::from(1u32 << 31)
    }
}

#[cfg(test)]
mod tests {
    use pretty_assertions::assert_eq;

    use super::*;

    #[test]
    fn xoshiro_gives_the_reference_sequence() {
        let mut generator = Xoshiro::new(42, -7);
        let outputs = [(); 2].map(|()| generator.next());
        assert_eq!(outputs, [0x549a1ee769ab4116, 0x2b810692a8650dae]);
    }

    #[test]
    fn additive_gives_the_reference_sequence() {
        for (seed, second) in [(0, 846930886), (42, 708592740), (4294967291, 1952330421)] {
            let mut generator = Additive::new(seed);
            generator.fraction();
            assert_eq!(generator.fraction() * 2f64.powi(31), f64::from(second), "seed {seed}");
        }
    }
}
