//! Values, as safe code sees them.

use crate::raw::{RawValue, Tag};
use crate::{Borrow, Function, Number, TString, Table, Thread, Userdata};
use std::fmt;
use std::marker::PhantomData;

/// Any Lua value, in 16 bytes. `==` is equality without metamethods.
#[derive(Clone, Copy)]
#[repr(transparent)]
pub struct TValue<'a, 's>(pub(crate) RawValue, Borrow<'a, 's>);

/// A value taken apart, for matching.
#[derive(Clone, Copy, Debug)]
#[allow(missing_docs)]
pub enum Variant<'a, 's> {
    Nil,
    Boolean(bool),
    Integer(i64),
    Float(f64),
    String(TString<'a, 's>),
    Table(Table<'a, 's>),
    Function(Function<'a, 's>),
    Userdata(Userdata<'a, 's>),
    LightUserdata(usize),
    Thread(Thread<'a, 's>),
}

/// The type of a value. Lua calls both kinds of userdata by one name.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[allow(missing_docs)]
pub enum Type {
    Nil,
    Boolean,
    LightUserdata,
    Number,
    String,
    Table,
    Function,
    Userdata,
    Thread,
}

impl Type {
    pub(crate) const COUNT: usize = Type::Thread as usize + 1;

    /// What Lua's `type` calls it.
    pub const fn name(self) -> &'static str {
        match self {
            Type::Nil => "nil",
            Type::Boolean => "boolean",
            Type::Number => "number",
            Type::String => "string",
            Type::Table => "table",
            Type::Function => "function",
            Type::LightUserdata | Type::Userdata => "userdata",
            Type::Thread => "thread",
        }
    }
}

impl<'a, 's> TValue<'a, 's> {
    /// `nil`.
    pub const NIL: TValue<'a, 's> = TValue::wrap(RawValue::NIL);

    #[inline(always)]
    pub(crate) const fn wrap(raw: RawValue) -> Self {
        TValue(raw, PhantomData)
    }

    /// A light userdata: an address that Lua only compares.
    #[inline]
    pub const fn light_userdata(address: usize) -> Self {
        TValue::wrap(RawValue::light_userdata(address))
    }

    /// The value, taken apart.
    #[inline(always)]
    pub fn variant(self) -> Variant<'a, 's> {
        let bits = self.0.bits();
        let object = match self.0.tag() {
            Tag::Nil | Tag::DeadKey => None,
            Tag::False => Some(Variant::Boolean(false)),
            Tag::True => Some(Variant::Boolean(true)),
            Tag::Integer => Some(Variant::Integer(bits as i64)),
            Tag::Float => Some(Variant::Float(f64::from_bits(bits))),
            Tag::LightUserdata => Some(Variant::LightUserdata(bits as usize)),
            Tag::ShortString | Tag::LongString => self.as_string().map(Variant::String),
            Tag::Table => self.as_table().map(Variant::Table),
            Tag::Native | Tag::Closure | Tag::NativeClosure => {
                self.as_function().map(Variant::Function)
            }
            Tag::Userdata => self.as_userdata().map(Variant::Userdata),
            Tag::Thread => self.as_thread().map(Variant::Thread),
        };
        object.unwrap_or(Variant::Nil)
    }

    /// The value's type.
    #[inline]
    pub fn type_of(self) -> Type {
        self.0.type_of()
    }

    /// Whether this is nil.
    #[inline(always)]
    pub fn is_nil(self) -> bool {
        self.0.is_nil()
    }

    /// Whether this is neither nil nor false.
    #[inline(always)]
    pub fn is_truthy(self) -> bool {
        self.0.is_truthy()
    }

    /// The boolean, if this is one.
    #[inline(always)]
    pub fn as_boolean(self) -> Option<bool> {
        matches!(self.0.tag(), Tag::False | Tag::True).then(|| self.is_truthy())
    }

    /// The integer, if this is one. Nothing is converted.
    #[inline(always)]
    pub fn as_integer(self) -> Option<i64> {
        self.0.as_integer()
    }

    /// The float, if this is one. Nothing is converted.
    #[inline(always)]
    pub fn as_float(self) -> Option<f64> {
        self.0.as_float()
    }

    /// The number, if this is one. Nothing is converted.
    #[inline(always)]
    pub fn as_number(self) -> Option<Number> {
        self.0.as_number()
    }

    /// The number that this is, or that this string spells.
    #[inline]
    pub fn to_number(self) -> Option<Number> {
        self.as_number().or_else(|| Number::parse(self.as_string()?.as_bytes()))
    }

    /// The string, if this is one. Nothing is converted.
    #[inline(always)]
    pub fn as_string(self) -> Option<TString<'a, 's>> {
        self.0.as_string().map(TString::wrap)
    }

    /// The table, if this is one.
    #[inline(always)]
    pub fn as_table(self) -> Option<Table<'a, 's>> {
        self.0.as_table().map(Table::wrap)
    }

    /// The function, if this is one.
    #[inline(always)]
    pub fn as_function(self) -> Option<Function<'a, 's>> {
        self.0.is_function().then_some(Function(self))
    }

    /// The full userdata, if this is one.
    #[inline(always)]
    pub fn as_userdata(self) -> Option<Userdata<'a, 's>> {
        self.0.as_userdata().map(Userdata::wrap)
    }

    /// The thread, if this is one.
    #[inline(always)]
    pub fn as_thread(self) -> Option<Thread<'a, 's>> {
        self.0.as_thread().map(Thread::wrap)
    }

    /// The address that `%p` shows. Nil, booleans and numbers have none.
    #[doc(alias = "lua_topointer")]
    pub fn address(self) -> Option<usize> {
        (self.0.tag() >= Tag::LightUserdata).then_some(self.0.bits() as usize)
    }

    #[doc(hidden)]
    /// # Safety
    /// The value must belong to the heap `'s`, and stay alive for `'a`.
    #[inline(always)]
    pub unsafe fn from_raw(raw: RawValue) -> Self {
        TValue::wrap(raw)
    }

    #[doc(hidden)]
    /// # Safety
    /// The raw contract applies to the result.
    #[inline(always)]
    pub unsafe fn into_raw(self) -> RawValue {
        self.0
    }
}

impl PartialEq for TValue<'_, '_> {
    #[inline]
    fn eq(&self, other: &Self) -> bool {
        self.0.raw_equals(other.0)
    }
}

impl Default for TValue<'_, '_> {
    fn default() -> Self {
        TValue::NIL
    }
}

impl fmt::Debug for TValue<'_, '_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.variant().fmt(f)
    }
}

macro_rules! values_from {
    ($($source:ty => |$it:ident| $raw:expr;)*) => {$(
        impl<'a, 's> From<$source> for TValue<'a, 's> {
            #[inline(always)]
            fn from($it: $source) -> Self {
                TValue::wrap($raw)
            }
        }
    )*};
}

values_from! {
    bool => |it| RawValue::boolean(it);
    i32 => |it| RawValue::integer(it.into());
    i64 => |it| RawValue::integer(it);
    f64 => |it| RawValue::float(it);
    Number => |it| it.into();
    TString<'a, 's> => |it| it.0.into();
    Table<'a, 's> => |it| it.0.into();
    Function<'a, 's> => |it| it.0.0;
    Userdata<'a, 's> => |it| it.0.into();
    Thread<'a, 's> => |it| it.0.into();
}

impl<'a, 's, T: Into<TValue<'a, 's>>> From<Option<T>> for TValue<'a, 's> {
    #[inline(always)]
    fn from(value: Option<T>) -> Self {
        value.map_or(TValue::NIL, T::into)
    }
}
