//! Traversal: the elements in index order, then the fields in insertion order.

use super::dictionary::EntryRef;
use super::{RawTable, normalize};
use crate::raw::{Gc, RawValue, Slot};

/// Where a traversal goes on. Any position is safe with any table.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Position {
    element: u32,
    field: u32,
}

impl Position {
    #[inline(always)]
    pub fn element(index: usize) -> Position {
        Position { element: index as u32, field: 0 }
    }

    #[inline(always)]
    fn field(index: usize) -> Position {
        Position { element: u32::MAX, field: index as u32 }
    }
}

impl Gc<RawTable> {
    /// How many slots that a traversal may have to look at come before a position.
    #[inline]
    pub fn slots_before(self, position: Position) -> usize {
        let skipped = self.dictionary().map_or(0, |dictionary| dictionary.first_live());
        self.elements().1.min(position.element as usize) + skipped.max(position.field as usize)
    }

    /// The next pair from `position` on, which moves past it.
    #[inline(always)]
    pub fn advance(self, position: &mut Position) -> Option<(RawValue, RawValue)> {
        let (array, length) = self.elements();
        while (position.element as usize) < length {
            let slot = array.plus(position.element as usize);
            position.element += 1;
            if !slot.is_nil() {
                return Some((RawValue::integer(position.element.into()), slot.get()));
            }
        }
        let (index, key, slot) = self.field_from(position.field as usize)?;
        *position = Position::field(index + 1);
        Some((key, slot.get()))
    }

    /// The first live field at or after `index`: its index, its key and its slot.
    #[inline(always)]
    pub fn field_from(self, mut index: usize) -> Option<(usize, RawValue, Slot)> {
        match self.parts() {
            Ok(shape) => loop {
                if index >= shape.count() {
                    return None;
                }
                let slot = self.fields.plus(index);
                if !slot.is_nil() {
                    return Some((index, RawValue::short_string(shape.key(index)), slot));
                }
                index += 1;
            },
            Err(dictionary) => {
                let from_start = index == 0;
                if from_start {
                    index = dictionary.first_live();
                }
                while index < dictionary.count() && dictionary.entry(index).value().is_nil() {
                    index += 1;
                }
                if from_start {
                    dictionary.set_first_live(index);
                }
                let entry = (index < dictionary.count()).then(|| dictionary.entry(index))?;
                Some((index, entry.key(), entry.value()))
            }
        }
    }

    /// Whether field `index` exists and `key` is its key, bit for bit.
    #[inline(always)]
    pub fn has_key_at(self, index: usize, key: RawValue) -> bool {
        let own = match self.parts() {
            Ok(shape) if index < shape.count() => RawValue::short_string(shape.key(index)),
            Err(dictionary) if index < dictionary.count() => dictionary.entry(index).key(),
            _ => return false,
        };
        own.bits() == key.bits() && own.tag() == key.tag()
    }

    /// The index of the field that has, or until lately had, this key.
    #[inline]
    pub fn field_index(self, key: RawValue) -> Option<usize> {
        match self.parts() {
            Ok(shape) => shape.find(key.as_short_string()?),
            Err(dictionary) => {
                let slot = self.find(key).or_else(|| dictionary.find_dead(key))?;
                // An integer may have led into the array part.
                let is_element =
                    normalize(key).as_integer().is_some_and(|key| self.element(key).is_some());
                (!is_element).then(|| dictionary.index_of(slot))
            }
        }
    }

    /// The position after `key`, or the start for nil. There is none for a stranger.
    #[inline]
    pub fn position_after(self, key: RawValue) -> Option<Position> {
        match normalize(key).as_integer() {
            _ if key.is_nil() => Some(Position::default()),
            Some(index) if (1..=self.capacity.into()).contains(&index) => {
                Some(Position::element(index as usize))
            }
            _ => self.field_index(key).map(|index| Position::field(index + 1)),
        }
    }

    /// The slots of a shaped table's fields; none for a dictionary.
    #[inline(always)]
    pub(in crate::raw) fn shaped_fields(self) -> impl Iterator<Item = Slot> {
        self.fields.run(self.shape().map_or(0, |shape| shape.count()))
    }

    /// How many entries a dictionary has, live or not; zero for a shaped table.
    #[inline(always)]
    pub fn entry_count(self) -> usize {
        self.dictionary().map_or(0, |dictionary| dictionary.count())
    }

    /// The entries of a dictionary from index `start` on.
    #[inline(always)]
    pub(in crate::raw) fn entries_from(self, start: usize) -> impl Iterator<Item = EntryRef> {
        let dictionary = self.dictionary();
        (start..self.entry_count()).map_while(move |index| Some(dictionary?.entry(index)))
    }
}
