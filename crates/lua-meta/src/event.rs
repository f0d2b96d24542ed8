//! The keys that have a meaning in a metatable.

macro_rules! keys {
    ($(#[$meta:meta])* $enum:ident { $($variant:ident $name:literal)* }) => {
        $(#[$meta])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        #[non_exhaustive]
        pub enum $enum {
            $(#[doc = concat!("`", $name, "`.")] $variant,)*
        }

        impl $enum {
            /// All of them, in order.
            pub const ALL: &[$enum] = &[$($enum::$variant,)*];

            /// The key in a metatable, with its two underscores.
            pub const fn name(self) -> &'static str {
                match self {
                    $($enum::$variant => $name,)*
                }
            }
        }
    };
}

keys! {
    /// Something that a metamethod can handle: the 24 events of Lua 5.3, then the one that 5.4 adds.
    #[doc(alias = "TMS")]
    Event {
        Index "__index"
        NewIndex "__newindex"
        Gc "__gc"
        Mode "__mode"
        Len "__len"
        Eq "__eq"
        Add "__add"
        Sub "__sub"
        Mul "__mul"
        Mod "__mod"
        Pow "__pow"
        Div "__div"
        IDiv "__idiv"
        BAnd "__band"
        BOr "__bor"
        BXor "__bxor"
        Shl "__shl"
        Shr "__shr"
        Unm "__unm"
        BNot "__bnot"
        Lt "__lt"
        Le "__le"
        Concat "__concat"
        Call "__call"
        Close "__close"
    }
}

keys! {
    /// A key of a metatable that the standard library reads, rather than the language.
    Field {
        Name "__name"
        ToString "__tostring"
        Metatable "__metatable"
        Pairs "__pairs"
        IPairs "__ipairs"
    }
}

impl Event {
    /// Whether a metatable remembers that it lacks this event. These are the ones up to `__eq`,
    /// which are asked for on paths that usually succeed without them.
    #[inline(always)]
    pub const fn is_remembered_when_absent(self) -> bool {
        self as u8 <= Event::Eq as u8
    }

    /// This event's bit among a table's absent events, or none.
    #[inline(always)]
    pub(crate) const fn absence_bit(self) -> u8 {
        if self.is_remembered_when_absent() { 1 << self as u8 } else { 0 }
    }
}
