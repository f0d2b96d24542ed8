//! Follows `__index` tables without running any code, for completion and for hints.

use lua_lexer::TokenKind;
use lua_vm::{Context, Event, TValue, Table};

/// More classes than this is a loop, or too many to be worth listing.
const LONGEST: usize = 100;

/// The tables in which indexing a value looks, in order.
pub struct Chain<'a, 's> {
    pub tables: Vec<Table<'a, 's>>,
    /// Whether the tables are the whole story. They are not if an `__index` function follows them.
    pub is_complete: bool,
}

impl<'a, 's> Chain<'a, 's> {
    pub fn of(cx: &'a Context<'s>, mut value: TValue<'a, 's>) -> Chain<'a, 's> {
        let mut tables = Vec::new();
        for _ in 0..LONGEST {
            match value.as_table() {
                Some(table) if tables.contains(&table) => break,
                table => tables.extend(table),
            }
            value = cx.metamethod(value, Event::Index);
            if value.is_nil() || value.as_function().is_some() {
                break;
            }
        }
        Chain { tables, is_complete: value.is_nil() }
    }

    /// The first value that a table has for `key`, or nil.
    pub fn get(&self, key: impl Into<TValue<'a, 's>>) -> TValue<'a, 's> {
        let key = key.into();
        self.tables
            .iter()
            .map(|table| table.get(key))
            .find(|value| !value.is_nil())
            .unwrap_or_default()
    }

    /// Every key that could follow a dot, with its value, nearest table first.
    pub fn fields(&self) -> impl Iterator<Item = (&'a str, TValue<'a, 's>)> {
        let pairs = self.tables.iter().flat_map(|table| table.pairs());
        pairs.filter_map(|(key, value)| Some((as_name(key.as_string()?.as_bytes())?, value)))
    }
}

/// `text`, if it is an identifier.
pub fn as_name(text: &[u8]) -> Option<&str> {
    let is_word = text.iter().all(|&byte| byte.is_ascii_alphanumeric() || byte == b'_');
    let is_name = is_word && !text.first()?.is_ascii_digit();
    str::from_utf8(text).ok().filter(|name| is_name && !TokenKind::KEYWORDS.contains(name))
}
