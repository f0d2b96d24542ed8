//! The names of metamethods, and a guarded view of a userdata's metatable.

use std::fmt;

use super::class::check_meta_name;
use crate::{Error, FromLua, IntoLua, Result, Table, TablePairs};

macro_rules! meta_methods {
    ($($variant:ident $name:literal $use:literal,)*) => {
        /// A metamethod that a userdata may have. `__gc` is not one: `Drop` does that job.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[non_exhaustive]
        pub enum MetaMethod {
            $(#[doc = concat!("`", $name, "`: ", $use, ".")] $variant,)*
        }

        impl MetaMethod {
            /// Its name in a metatable.
            pub const fn name(self) -> &'static str {
                match self {
                    $(MetaMethod::$variant => $name,)*
                }
            }
        }
    };
}

meta_methods! {
    Add "__add" "`a + b`",
    Sub "__sub" "`a - b`",
    Mul "__mul" "`a * b`",
    Div "__div" "`a / b`",
    Mod "__mod" "`a % b`",
    Pow "__pow" "`a ^ b`",
    Unm "__unm" "`-a`",
    IDiv "__idiv" "`a // b`",
    BAnd "__band" "`a & b`",
    BOr "__bor" "`a | b`",
    BXor "__bxor" "`a ~ b`",
    BNot "__bnot" "`~a`",
    Shl "__shl" "`a << b`",
    Shr "__shr" "`a >> b`",
    Concat "__concat" "`a .. b`",
    Len "__len" "`#a`",
    Eq "__eq" "`a == b`",
    Lt "__lt" "`a < b`",
    Le "__le" "`a <= b`",
    Index "__index" "reading a key that is no field or method",
    NewIndex "__newindex" "writing a key that is no field",
    Call "__call" "`a(...)`",
    ToString "__tostring" "`tostring(a)`",
    ToDebugString "__todebugstring" "how `{:#?}` shows it in Rust, in place of `__tostring`",
    Pairs "__pairs" "`pairs(a)`",
    IPairs "__ipairs" "`ipairs(a)`, at the 5.3 level",
    Close "__close" "the end of a `<close>` variable, at the 5.4 level",
    Type "__name" "not a method but the type's name in messages",
}

impl AsRef<str> for MetaMethod {
    fn as_ref(&self) -> &str {
        self.name()
    }
}

impl fmt::Display for MetaMethod {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name())
    }
}

impl From<MetaMethod> for String {
    fn from(method: MetaMethod) -> String {
        method.name().into()
    }
}

impl PartialEq<MetaMethod> for &str {
    fn eq(&self, method: &MetaMethod) -> bool {
        *self == method.name()
    }
}

impl PartialEq<MetaMethod> for String {
    fn eq(&self, method: &MetaMethod) -> bool {
        self == method.name()
    }
}

/// A userdata's metatable, without `__gc` and `__metatable`.
#[derive(Clone, Debug)]
pub struct UserDataMetatable(pub(super) Table);

impl UserDataMetatable {
    /// A field.
    pub fn get<V: FromLua>(&self, key: impl AsRef<str>) -> Result<V> {
        self.0.raw_get(check_meta_name(key.as_ref())?)
    }

    /// Sets a field. `__index` and `__newindex` serve the type's fields, and cannot be set.
    pub fn set(&self, key: impl AsRef<str>, value: impl IntoLua) -> Result<()> {
        match check_meta_name(key.as_ref())? {
            key @ ("__index" | "__newindex") => Err(Error::MetaMethodRestricted(key.into())),
            key => self.0.raw_set(key, value),
        }
    }

    /// Whether there is such a field.
    pub fn contains(&self, key: impl AsRef<str>) -> Result<bool> {
        Ok(self.get::<Option<bool>>(key)?.is_some())
    }

    /// Every field.
    pub fn pairs<V: FromLua>(&self) -> UserDataMetatablePairs<'_, V> {
        UserDataMetatablePairs(self.0.pairs(), &self.0, std::marker::PhantomData)
    }
}

/// See [`UserDataMetatable::pairs`].
pub struct UserDataMetatablePairs<'a, V>(
    TablePairs<'a, String, bool>,
    &'a Table,
    std::marker::PhantomData<fn() -> V>,
);

impl<V: FromLua> Iterator for UserDataMetatablePairs<'_, V> {
    type Item = Result<(String, V)>;

    fn next(&mut self) -> Option<Self::Item> {
        let pair =
            self.0.find(|pair| !matches!(pair, Ok((name, _)) if check_meta_name(name).is_err()))?;
        Some(pair.and_then(|(name, _)| self.1.raw_get(name.as_str()).map(|value| (name, value))))
    }
}
