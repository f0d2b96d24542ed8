//! The language level, defined in the lowest crate because every layer has rules that depend on it.

use std::fmt;

/// A version of the Lua language. Each state and each compilation has its own.
///
/// Levels are ordered by age, so `level >= Level::Lua54` asks for what 5.4 introduced.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Level {
    /// Lua 5.3, as release 5.3.6 behaves.
    Lua53,
    /// Lua 5.4, as release 5.4.8 behaves.
    #[default]
    Lua54,
}

impl Level {
    /// Every level, oldest first.
    pub const ALL: &[Level] = &[Level::Lua53, Level::Lua54];

    /// The version number, such as `"5.4"`.
    pub const fn name(self) -> &'static str {
        match self {
            Level::Lua53 => "5.3",
            Level::Lua54 => "5.4",
        }
    }

    /// The level whose [`name`](Self::name) is `name`.
    pub fn from_name(name: &str) -> Option<Level> {
        Level::ALL.iter().copied().find(|level| level.name() == name)
    }
}

impl fmt::Display for Level {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name())
    }
}
