//! Walking a table. A cursor takes the place of `next`'s key, so a step needs no lookup.

use std::marker::PhantomData;

use lua_object::raw::Position;

use super::Table;
use crate::{FromLua, Integer, Result};

impl Table {
    /// Every pair, without metamethods: the elements in order, then the other keys as they were
    /// added. Values may be changed or removed meanwhile, but no key may be added.
    pub fn pairs<K: FromLua, V: FromLua>(&self) -> TablePairs<'_, K, V> {
        TablePairs { table: Some(self), position: Position::default(), types: PhantomData }
    }

    /// Calls `f` with each of the [`pairs`](Self::pairs), until it fails.
    pub fn for_each<K: FromLua, V: FromLua>(
        &self,
        mut f: impl FnMut(K, V) -> Result<()>,
    ) -> Result<()> {
        let _hold = self.0.link().hold();
        self.pairs().try_for_each(|pair| pair.and_then(|(key, value)| f(key, value)))
    }

    /// Calls `f` with each of the [`sequence_values`](Self::sequence_values), until it fails.
    pub fn for_each_value<V: FromLua>(&self, mut f: impl FnMut(V) -> Result<()>) -> Result<()> {
        let _hold = self.0.link().hold();
        self.sequence_values().try_for_each(|value| f(value?))
    }

    /// The values of the keys from 1 up to the first that has none, without metamethods.
    pub fn sequence_values<V: FromLua>(&self) -> TableSequence<'_, V> {
        TableSequence { table: Some(self), last: 0, types: PhantomData }
    }
}

/// See [`Table::pairs`].
pub struct TablePairs<'a, K, V> {
    /// Absent once the walk is over, or the state could not be entered.
    table: Option<&'a Table>,
    position: Position,
    types: PhantomData<fn() -> (K, V)>,
}

impl<K: FromLua, V: FromLua> Iterator for TablePairs<'_, K, V> {
    type Item = Result<(K, V)>;

    #[inline]
    fn next(&mut self) -> Option<Result<(K, V)>> {
        let table = self.table.take()?;
        let pair = table.0.link().visit(|stack| {
            let Some((key, value)) = table.raw(stack).advance(&mut self.position) else {
                return Ok(None);
            };
            self.table = Some(table);
            let (key, value) = (stack.fetch(key), stack.fetch(value));
            Ok(Some((key.finish(stack)?, value.finish(stack)?)))
        });
        pair.transpose()
    }
}

/// See [`Table::sequence_values`].
pub struct TableSequence<'a, V> {
    /// Absent once the walk is over, or the state could not be entered.
    table: Option<&'a Table>,
    last: Integer,
    types: PhantomData<fn() -> V>,
}

impl<V: FromLua> Iterator for TableSequence<'_, V> {
    type Item = Result<V>;

    #[inline]
    fn next(&mut self) -> Option<Result<V>> {
        let table = self.table.take()?;
        self.last += 1;
        let element = table.0.link().visit(|stack| {
            let value = table.raw(stack).get(self.last);
            if value.is_nil() {
                return Ok(None);
            }
            self.table = Some(table);
            stack.fetch(value).finish(stack).map(Some)
        });
        element.transpose()
    }
}
