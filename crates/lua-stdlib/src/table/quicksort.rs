//! The sort whose every step a program can observe.
//!
//! Lua's sort is not stable, yet programs' output depends on how its ties fall, and comparators
//! and metamethods see each step. So this is the reference's method: a quicksort around the median
//! of the first, middle and last elements, smaller side first. The reference turns to random pivots
//! after a very lopsided split, and from there any order is as good as another; this one does too,
//! and finishes with a heapsort if the splits stay lopsided, so no input makes it quadratic.

/// A split is lopsided when one side is this many times the other.
const LOPSIDED: u32 = 128;
/// Ranges shorter than this take the middle element whatever has happened.
const SHORT_RANGE: u32 = 100;
/// How many lopsided splits a range may come from before it is heapsorted.
const MAX_LOPSIDED: u32 = 8;

/// A place that holds an element while it is compared or moved.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Hand {
    Left,
    Right,
    Pivot,
}

/// What is sorted. Indices start at 1, and always stay within the length given to [`sort`].
pub(super) trait Sequence {
    type Error;

    fn load(&mut self, hand: Hand, index: u32) -> Result<(), Self::Error>;
    fn store(&mut self, index: u32, hand: Hand) -> Result<(), Self::Error>;
    fn less(&mut self, a: Hand, b: Hand) -> Result<bool, Self::Error>;
    /// The error for comparisons that contradict each other.
    fn invalid_order(&mut self) -> Self::Error;
}

#[derive(Clone, Copy, Default)]
struct Span {
    low: u32,
    high: u32,
    lopsided: u32,
}

/// Sorts the elements `1..=length`, where `length` is below 2^31.
pub(super) fn sort<S: Sequence>(sequence: &mut S, length: u32) -> Result<(), S::Error> {
    // The larger side waits while the smaller is sorted, so fewer than 32 ever wait.
    let mut waiting = [Span::default(); 32];
    let mut count = 0;
    let mut span = Span { low: 1, high: length, lopsided: 0 };
    loop {
        if let Some(pivot) = split(sequence, span)? {
            let (below, above) =
                (Span { high: pivot - 1, ..span }, Span { low: pivot + 1, ..span });
            let (lower, upper) = (pivot - span.low, span.high - pivot);
            (span, waiting[count]) = if lower < upper { (below, above) } else { (above, below) };
            let is_lopsided = (lower.max(upper) - 1) / LOPSIDED > lower.min(upper);
            waiting[count].lopsided += u32::from(is_lopsided);
            count += 1;
        } else if count > 0 {
            count -= 1;
            span = waiting[count];
        } else {
            return Ok(());
        }
    }
}

/// Puts a pivot in its final place and returns that, or sorts the whole span and returns `None`.
#[inline(always)]
fn split<S: Sequence>(sequence: &mut S, span: Span) -> Result<Option<u32>, S::Error> {
    use Hand::{Left, Pivot, Right};
    let Span { low, high, lopsided } = span;
    if low >= high {
        return Ok(None);
    }
    let mut middle = low.midpoint(high);
    if lopsided > 0 && high - low >= SHORT_RANGE {
        if lopsided > MAX_LOPSIDED {
            return heapsort(sequence, low, high).map(|()| None);
        }
        let quarter = (high - low) / 4;
        middle = low + quarter + ((low ^ high << 7).wrapping_mul(0x9e37_79b9) >> 1) % (2 * quarter);
    }

    sequence.load(Left, low)?;
    sequence.load(Right, high)?;
    if sequence.less(Right, Left)? {
        store_both(sequence, (low, Right), (high, Left))?;
    }
    if high - low == 1 {
        return Ok(None);
    }
    sequence.load(Left, middle)?;
    sequence.load(Right, low)?;
    if sequence.less(Left, Right)? {
        store_both(sequence, (middle, Right), (low, Left))?;
    } else {
        sequence.load(Right, high)?;
        if sequence.less(Right, Left)? {
            store_both(sequence, (middle, Right), (high, Left))?;
        }
    }
    if high - low == 2 {
        return Ok(None);
    }

    // The pivot is parked beside the last element, where it stops the upward scan; the first
    // element stops the downward one. A scan that is not stopped proves the order invalid.
    let parked = high - 1;
    sequence.load(Pivot, middle)?;
    sequence.load(Right, parked)?;
    store_both(sequence, (middle, Right), (parked, Pivot))?;
    let (mut up, mut down) = (low, parked);
    loop {
        loop {
            up += 1;
            sequence.load(Left, up)?;
            match sequence.less(Left, Pivot)? {
                false => break,
                true if up == parked => return Err(sequence.invalid_order()),
                true => {}
            }
        }
        loop {
            down -= 1;
            sequence.load(Right, down)?;
            match sequence.less(Pivot, Right)? {
                false => break,
                true if down < up => return Err(sequence.invalid_order()),
                true => {}
            }
        }
        if down < up {
            store_both(sequence, (parked, Left), (up, Pivot))?;
            return Ok(Some(up));
        }
        store_both(sequence, (up, Right), (down, Left))?;
    }
}

#[inline(always)]
fn store_both<S: Sequence>(
    sequence: &mut S,
    first: (u32, Hand),
    second: (u32, Hand),
) -> Result<(), S::Error> {
    sequence.store(first.0, first.1)?;
    sequence.store(second.0, second.1)
}

/// Moves elements only by exchange, so that an error in a comparison loses none of them.
#[cold]
fn heapsort<S: Sequence>(sequence: &mut S, low: u32, high: u32) -> Result<(), S::Error> {
    use Hand::{Left, Pivot, Right};
    let sift_down = |sequence: &mut S, mut parent: u32, length: u32| {
        sequence.load(Pivot, low + parent)?;
        while parent < length / 2 {
            let (mut child, mut greater) = (2 * parent + 1, Left);
            sequence.load(Left, low + child)?;
            if child + 1 < length {
                sequence.load(Right, low + child + 1)?;
                if sequence.less(Left, Right)? {
                    (child, greater) = (child + 1, Right);
                }
            }
            if !sequence.less(Pivot, greater)? {
                break;
            }
            store_both(sequence, (low + parent, greater), (low + child, Pivot))?;
            parent = child;
        }
        Ok(())
    };
    let length = high - low + 1;
    for parent in (0..length / 2).rev() {
        sift_down(sequence, parent, length)?;
    }
    for last in (1..length).rev() {
        sequence.load(Left, low)?;
        sequence.load(Right, low + last)?;
        store_both(sequence, (low, Right), (low + last, Left))?;
        sift_down(sequence, 0, last)?;
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use pretty_assertions::assert_eq;
    use proptest::prelude::*;

    use super::*;

    struct Items<'a, F> {
        items: &'a mut [usize],
        hands: [usize; 3],
        less: F,
    }

    impl<F: FnMut(usize, usize) -> bool> Sequence for Items<'_, F> {
        type Error = ();

        fn load(&mut self, hand: Hand, index: u32) -> Result<(), ()> {
            self.hands[hand as usize] = self.items[index as usize - 1];
            Ok(())
        }

        fn store(&mut self, index: u32, hand: Hand) -> Result<(), ()> {
            self.items[index as usize - 1] = self.hands[hand as usize];
            Ok(())
        }

        fn less(&mut self, a: Hand, b: Hand) -> Result<bool, ()> {
            Ok((self.less)(self.hands[a as usize], self.hands[b as usize]))
        }

        fn invalid_order(&mut self) {}
    }

    /// Sorts the numbers below `length`, and checks that none is lost even if that fails.
    fn sorted(length: usize, less: impl FnMut(usize, usize) -> bool) -> Result<Vec<usize>, ()> {
        let mut items: Vec<usize> = (0..length).collect();
        let outcome = sort(&mut Items { items: &mut items, hands: [0; 3], less }, length as u32);
        let mut kept = items.clone();
        kept.sort_unstable();
        assert!(kept.into_iter().eq(0..length));
        outcome.map(|()| items)
    }

    #[test]
    fn ties_fall_as_in_the_reference() {
        assert_eq!(
            sorted(12, |a, b| a % 3 < b % 3).unwrap(),
            [0, 3, 9, 6, 10, 4, 1, 7, 8, 5, 2, 11]
        );
    }

    /// The comparator fixes an element's rank as late as it can, so that each pivot is among the
    /// least of what is left.
    #[test]
    fn an_adversary_cannot_make_it_quadratic() {
        const LENGTH: usize = 5000;
        let (mut ranks, mut fixed, mut candidate, mut comparisons) =
            (vec![LENGTH; LENGTH], 0, 0, 0);
        let order = sorted(LENGTH, |a, b| {
            comparisons += 1;
            if ranks[a] == LENGTH && ranks[b] == LENGTH {
                ranks[if a == candidate { a } else { b }] = fixed;
                fixed += 1;
            }
            candidate = [a, b].into_iter().find(|&item| ranks[item] == LENGTH).unwrap_or(candidate);
            ranks[a] < ranks[b]
        });
        assert!(order.unwrap().is_sorted_by_key(|&item| ranks[item]));
        assert!(comparisons < 50 * LENGTH, "{comparisons} comparisons");
    }

    proptest! {
        #[test]
        fn a_valid_order_is_reached(keys in proptest::collection::vec(0..50u8, 0..200)) {
            let order = sorted(keys.len(), |a, b| keys[a] < keys[b]).unwrap();
            prop_assert!(order.is_sorted_by_key(|&item| keys[item]));
        }

        #[test]
        fn an_invalid_order_loses_nothing(length in 0..100usize, answers: [bool; 23]) {
            let mut answers = answers.into_iter().cycle();
            let outcome = sorted(length, |_, _| answers.next().unwrap());
            prop_assert!(outcome.is_ok() || length > 3);
        }
    }
}
