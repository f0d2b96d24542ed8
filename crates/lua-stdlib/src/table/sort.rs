//! `table.sort`.
//!
//! With no comparator, a list of only integers, only floats or only strings has one sorted order
//! and nothing that could watch it being reached. Its keys are copied out and given to the standard
//! library's sort. Every other list takes [`quicksort`], which works on the list itself.

use lua_vm::{Context, Error, Result, Return, TString, TValue, Table};

use super::quicksort::{self, Hand, Sequence};
use super::{MEASURE_READ_WRITE, checked_length};
use crate::loan::Loan;
use crate::support::BYTES_PER_UNIT;

const LIST: usize = 1;
const COMPARATOR: usize = 2;
/// The stack positions of the three hands start here.
const HANDS: usize = 3;

/// The most keys that are sorted between two looks at the work budget.
const UNINTERRUPTED: usize = 1 << 20;
/// Longer strings cost too much to compare for their sort to be paid for in advance.
const MAX_KEY_LENGTH: usize = 256;

pub(super) fn sort(cx: &mut Context<'_>) -> Result<Return> {
    let length = checked_length(cx, MEASURE_READ_WRITE)?;
    if length <= 1 {
        return Ok(Return::NONE);
    }
    if length >= i32::MAX.into() {
        return Err(cx.arg_error(LIST, "array too big"));
    }
    let has_comparator = !cx.arg(COMPARATOR).is_nil();
    if has_comparator {
        cx.check_function(COMPARATOR)?;
    } else if let Some(table) = cx.arg(LIST).as_table()
        && sort_uniform(cx, table, length as usize)?
    {
        return Ok(Return::NONE);
    }
    cx.set_top(HANDS + Hand::Pivot as usize)?;
    quicksort::sort(&mut List { cx, has_comparator }, length as u32)?;
    Ok(Return::NONE)
}

/// Sorts `table` and says so, if its elements are of one kind and there is memory for their keys.
fn sort_uniform<'a, 's>(cx: &'a Context<'s>, table: Table<'a, 's>, length: usize) -> Result<bool> {
    let first = table.get(1);
    let sort_integers = |keys: &mut [i64]| sort_keys(cx, keys, i64::cmp);
    if first.as_integer().is_some() {
        sort_copies(cx, table, length, TValue::as_integer, sort_integers, TValue::from)
    } else if first.as_float().is_some() {
        // NaN has no place in the order, and the two zeros tie but can be told apart.
        let is_ordinary = |value: &f64| !value.is_nan() && value.to_bits() != (-0.0f64).to_bits();
        // This turns a float's bits into an integer with the same order, and back again.
        let flip = |bits: i64| bits ^ ((bits >> 63) & i64::MAX);
        let key =
            |value: TValue| Some(flip(value.as_float().filter(is_ordinary)?.to_bits() as i64));
        let value = |key| f64::from_bits(flip(key) as u64).into();
        sort_copies(cx, table, length, key, sort_integers, value)
    } else if first.as_string().is_some() {
        let is_short = |string: &TString| string.as_bytes().len() <= MAX_KEY_LENGTH;
        let key = |value: TValue<'a, 's>| Some((0, value.as_string().filter(is_short)?));
        sort_copies(cx, table, length, key, |keys| sort_strings(cx, keys), |key| key.1.into())
    } else {
        Ok(false)
    }
}

#[inline]
fn sort_copies<'a, 's, K>(
    cx: &'a Context<'s>,
    table: Table<'a, 's>,
    length: usize,
    key_of: impl Fn(TValue<'a, 's>) -> Option<K>,
    sort: impl FnOnce(&mut [K]) -> Result<()>,
    value_of: impl Fn(K) -> TValue<'a, 's>,
) -> Result<bool> {
    let (mut keys, mut loan) = (Vec::new(), Loan::default());
    if loan.raise_to(cx, length.saturating_mul(size_of::<K>())).is_err()
        || keys.try_reserve_exact(length).is_err()
    {
        return Ok(false);
    }
    keys.extend((1..length as i64 + 1).map_while(|index| key_of(table.get(index))));
    cx.charge(keys.len())?;
    if keys.len() < length {
        return Ok(false);
    }
    sort(&mut keys)?;
    for (index, key) in (1i64..).zip(keys) {
        table.set(cx, index, value_of(key)).map_err(|error| cx.store_error(error))?;
    }
    Ok(true)
}

/// Each key gets the eight bytes that follow the prefix common to all, so that most comparisons
/// need not look at the strings.
fn sort_strings(cx: &Context<'_>, keys: &mut [(u64, TString<'_, '_>)]) -> Result<()> {
    let mut common = keys[0].1.as_bytes();
    for (_, string) in keys.iter() {
        let shared = common.iter().zip(string.as_bytes()).take_while(|(a, b)| a == b).count();
        common = &common[..shared];
    }
    for (word, string) in keys.iter_mut() {
        let bytes = string.as_bytes()[common.len()..].iter().zip((0..8).rev());
        *word = bytes.fold(0, |word, (&byte, place)| word | u64::from(byte) << (8 * place));
    }
    sort_keys(cx, keys, |a, b| match a.0 == b.0 {
        true => a.1.as_bytes().cmp(b.1.as_bytes()),
        false => a.0.cmp(&b.0),
    })
}

fn sort_keys<K>(
    cx: &Context<'_>,
    keys: &mut [K],
    compare: impl Fn(&K, &K) -> std::cmp::Ordering + Copy,
) -> Result<()> {
    if keys.len() <= UNINTERRUPTED {
        cx.charge(keys.len() * keys.len().max(1).ilog2() as usize / 2)?;
        keys.sort_unstable_by(compare);
        return Ok(());
    }
    cx.charge(keys.len())?;
    let (lower, _, upper) = keys.select_nth_unstable_by(keys.len() / 2, compare);
    sort_keys(cx, lower, compare)?;
    sort_keys(cx, upper, compare)
}

/// The list in the first argument. The hands are on the stack, where the collector sees them.
struct List<'c, 's> {
    cx: &'c mut Context<'s>,
    has_comparator: bool,
}

// Unoptimised, each inlined copy would add its own temporaries to a frame that comparators can nest.
impl Sequence for List<'_, '_> {
    type Error = Error;

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn load(&mut self, hand: Hand, index: u32) -> Result<()> {
        let (cx, index) = (&mut *self.cx, i64::from(index));
        match cx.arg(LIST).as_table().map(|table| table.get(index)) {
            Some(value) if !value.is_nil() => cx.set(HANDS + hand as usize, value),
            _ => {
                cx.get_element(LIST, index)?;
                cx.set(HANDS + hand as usize, cx.pop());
            }
        }
        Ok(())
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn store(&mut self, index: u32, hand: Hand) -> Result<()> {
        let (cx, index) = (&mut *self.cx, i64::from(index));
        let value = cx.arg(HANDS + hand as usize);
        if let Some(table) = cx.arg(LIST).as_table()
            && !table.get(index).is_nil()
        {
            return table.set(cx, index, value).map_err(|error| cx.store_error(error));
        }
        cx.push(value)?;
        cx.set_element(LIST, index)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn less(&mut self, a: Hand, b: Hand) -> Result<bool> {
        let (cx, a, b) = (&mut *self.cx, HANDS + a as usize, HANDS + b as usize);
        cx.charge(1)?;
        if !self.has_comparator {
            return less_than(cx, a, b);
        }
        for position in [COMPARATOR, a, b] {
            cx.push(cx.arg(position))?;
        }
        cx.call(2, Some(1))?;
        Ok(cx.pop().is_truthy())
    }

    #[cold]
    fn invalid_order(&mut self) -> Error {
        self.cx.error("invalid order function for sorting")
    }
}

/// `<` on the values at two stack positions.
fn less_than(cx: &mut Context<'_>, a: usize, b: usize) -> Result<bool> {
    let (a, b) = (cx.arg(a), cx.arg(b));
    if let (Some(a), Some(b)) = (a.as_number(), b.as_number()) {
        return Ok(a < b);
    }
    if let (Some(a), Some(b)) = (a.as_string(), b.as_string()) {
        let (a, b) = (a.as_bytes(), b.as_bytes());
        cx.charge(a.len().min(b.len()) / BYTES_PER_UNIT)?;
        return Ok(a < b);
    }
    cx.push(a)?;
    cx.push(b)?;
    cx.less_than()
}
