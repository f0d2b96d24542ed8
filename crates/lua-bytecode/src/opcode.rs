//! The operations, with one row of facts for each.
//!
//! The verifier, the listing and the search for variable names all read the same table, so they
//! cannot disagree about what an operand means.

use lua_number::Level;

/// What an operand field holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Field {
    Unused,
    /// A count or a flag, whose meaning depends on the operation.
    Plain,
    /// A register that the operation reads.
    Register,
    /// A register that the operation writes.
    Target,
    /// A register or a constant.
    Either,
    Upvalue,
}

/// How the 26 bits above the opcode are divided.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Layout {
    Abc(Field, Field, Field),
    ABx(Field),
    /// `A` and a signed offset.
    Jump(Field),
    Ax,
}

macro_rules! opcodes {
    ($($(#[$doc:meta])* $variant:ident $name:literal $layout:expr;)*) => {
        /// An operation. The discriminants up to `ExtraArg` are Lua 5.3's.
        ///
        /// `R` stands for the registers, `K` for the constants, `U` for the upvalues and `RK` for
        /// an [`Operand`](crate::Operand). "Up to the top" means as far as the values that the
        /// previous instruction left.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[repr(u8)]
        #[non_exhaustive]
        pub enum OpCode {
            $($(#[$doc])* $variant,)*
        }

        impl OpCode {
            /// Every operation, in the order of its number.
            pub const ALL: &[OpCode] = &[$(OpCode::$variant,)*];

            /// The name in listings, such as `"GETTABLE"`.
            pub const fn name(self) -> &'static str {
                match self {
                    $(OpCode::$variant => $name,)*
                }
            }

            #[inline]
            pub(crate) const fn layout(self) -> Layout {
                use {Field::*, Layout::*};
                const LAYOUTS: &[Layout] = &[$($layout,)*];
                LAYOUTS[self as usize]
            }
        }
    };
}

opcodes! {
    /// `R[A] = R[B]`
    Move "MOVE" Abc(Target, Register, Unused);
    /// `R[A] = K[Bx]`
    LoadK "LOADK" ABx(Target);
    /// `R[A] = K[Ax]`, with `Ax` in the `ExtraArg` that follows.
    LoadKx "LOADKX" ABx(Target);
    /// `R[A] = B != 0`; skips the next instruction if `C != 0`.
    LoadBool "LOADBOOL" Abc(Target, Plain, Plain);
    /// `R[A..=A+B] = nil`
    LoadNil "LOADNIL" Abc(Target, Plain, Unused);
    /// `R[A] = U[B]`
    GetUpval "GETUPVAL" Abc(Target, Upvalue, Unused);
    /// `R[A] = U[B][RK(C)]`
    GetTabUp "GETTABUP" Abc(Target, Upvalue, Either);
    /// `R[A] = R[B][RK(C)]`
    GetTable "GETTABLE" Abc(Target, Register, Either);
    /// `U[A][RK(B)] = RK(C)`
    SetTabUp "SETTABUP" Abc(Upvalue, Either, Either);
    /// `U[B] = R[A]`
    SetUpval "SETUPVAL" Abc(Register, Upvalue, Unused);
    /// `R[A][RK(B)] = RK(C)`
    SetTable "SETTABLE" Abc(Register, Either, Either);
    /// `R[A] = {}`, with room for `B` list items and `C` other fields, both in the form that
    /// [`decode_table_size`](crate::decode_table_size) reads.
    NewTable "NEWTABLE" Abc(Target, Plain, Plain);
    /// `R[A+1] = R[B]; R[A] = R[B][RK(C)]`
    #[doc(alias = "OP_SELF")]
    Method "SELF" Abc(Target, Register, Either);
    /// `R[A] = RK(B) + RK(C)`
    Add "ADD" Abc(Target, Either, Either);
    /// `R[A] = RK(B) - RK(C)`
    Sub "SUB" Abc(Target, Either, Either);
    /// `R[A] = RK(B) * RK(C)`
    Mul "MUL" Abc(Target, Either, Either);
    /// `R[A] = RK(B) % RK(C)`
    Mod "MOD" Abc(Target, Either, Either);
    /// `R[A] = RK(B) ^ RK(C)`
    Pow "POW" Abc(Target, Either, Either);
    /// `R[A] = RK(B) / RK(C)`
    Div "DIV" Abc(Target, Either, Either);
    /// `R[A] = RK(B) // RK(C)`
    IDiv "IDIV" Abc(Target, Either, Either);
    /// `R[A] = RK(B) & RK(C)`
    BAnd "BAND" Abc(Target, Either, Either);
    /// `R[A] = RK(B) | RK(C)`
    BOr "BOR" Abc(Target, Either, Either);
    /// `R[A] = RK(B) ~ RK(C)`
    BXor "BXOR" Abc(Target, Either, Either);
    /// `R[A] = RK(B) << RK(C)`
    Shl "SHL" Abc(Target, Either, Either);
    /// `R[A] = RK(B) >> RK(C)`
    Shr "SHR" Abc(Target, Either, Either);
    /// `R[A] = -R[B]`
    Unm "UNM" Abc(Target, Register, Unused);
    /// `R[A] = ~R[B]`
    BNot "BNOT" Abc(Target, Register, Unused);
    /// `R[A] = not R[B]`
    Not "NOT" Abc(Target, Register, Unused);
    /// `R[A] = #R[B]`
    Len "LEN" Abc(Target, Register, Unused);
    /// `R[A] = R[B] .. ... .. R[C]`
    Concat "CONCAT" Abc(Target, Register, Register);
    /// Jumps by `sBx`. If `A != 0`, which is only at 5.3, closes upvalues from `R[A-1]` up.
    Jmp "JMP" Jump(Plain);
    /// Takes the `Jmp` that follows if `(RK(B) == RK(C)) == (A != 0)`, and skips it otherwise.
    Eq "EQ" Abc(Plain, Either, Either);
    /// As `Eq`, for `<`.
    Lt "LT" Abc(Plain, Either, Either);
    /// As `Eq`, for `<=`.
    Le "LE" Abc(Plain, Either, Either);
    /// Takes the `Jmp` that follows if the truth of `R[A]` is `C != 0`, and skips it otherwise.
    Test "TEST" Abc(Register, Unused, Plain);
    /// As `Test`, of `R[B]`; copies it to `R[A]` when the jump is taken.
    TestSet "TESTSET" Abc(Target, Register, Plain);
    /// Calls `R[A]` with `B-1` arguments (up to the top if `B == 0`) and keeps `C-1` results from
    /// `R[A]` on (all of them, setting the top, if `C == 0`).
    Call "CALL" Abc(Target, Plain, Plain);
    /// `return R[A](...)`, with arguments as for `Call`. A `Return` up to the top follows.
    TailCall "TAILCALL" Abc(Target, Plain, Plain);
    /// Closes whatever is open and returns `B-1` values from `R[A]` on (up to the top if `B == 0`).
    Return "RETURN" Abc(Plain, Plain, Unused);
    /// Steps the numeric loop in `R[A..=A+2]`; if it goes on, sets `R[A+3]` and jumps by `sBx`.
    ForLoop "FORLOOP" Jump(Target);
    /// Starts the numeric loop in `R[A..=A+2]`, whose `ForLoop` is at `sBx`. At 5.3 it jumps there.
    /// At 5.4 it falls into the body or skips past the `ForLoop`.
    ForPrep "FORPREP" Jump(Target);
    /// 5.3 only: `R[A+3..=A+2+C] = R[A](R[A+1], R[A+2])`
    TForCall "TFORCALL" Abc(Register, Unused, Plain);
    /// 5.3 only: if `R[A+1] ~= nil`, sets `R[A] = R[A+1]` and jumps by `sBx`.
    TForLoop "TFORLOOP" Jump(Target);
    /// `R[A][(C-1)*50 + i] = R[A+i]` for `i` in `1..=B` (up to the top if `B == 0`). If `C == 0`,
    /// the `ExtraArg` that follows holds it.
    SetList "SETLIST" Abc(Register, Plain, Plain);
    /// `R[A]` = a closure of nested prototype `Bx`.
    Closure "CLOSURE" ABx(Target);
    /// Copies `B-1` extra arguments to `R[A]` on (all of them, setting the top, if `B == 0`).
    Vararg "VARARG" Abc(Target, Plain, Unused);
    /// A wide operand of the instruction before it. It is never executed.
    ExtraArg "EXTRAARG" Ax;
    /// 5.4 only: marks `R[A]` to be closed.
    Tbc "TBC" Abc(Register, Unused, Unused);
    /// 5.4 only: closes upvalues and to-be-closed variables from `R[A]` up.
    Close "CLOSE" Abc(Plain, Unused, Unused);
    /// 5.4 only: marks `R[A+3]` to be closed and jumps by `sBx` to the loop's `TForCall4`.
    TForPrep "TFORPREP" Jump(Register);
    /// 5.4 only: `R[A+4..=A+3+C] = R[A](R[A+1], R[A+2])`
    TForCall4 "TFORCALL4" Abc(Register, Unused, Plain);
    /// 5.4 only: if `R[A+4] ~= nil`, sets `R[A+2] = R[A+4]` and jumps by `sBx`.
    TForLoop4 "TFORLOOP4" Jump(Target);
}

impl OpCode {
    /// Whether this is a condition, which a `Jmp` must follow.
    #[inline]
    pub const fn is_test(self) -> bool {
        matches!(self, OpCode::Eq | OpCode::Lt | OpCode::Le | OpCode::Test | OpCode::TestSet)
    }

    /// Whether code of `level` may use this operation.
    #[inline]
    pub(crate) fn exists_at(self, level: Level) -> bool {
        match self {
            OpCode::TForCall | OpCode::TForLoop => level < Level::Lua54,
            _ => self as u8 <= OpCode::ExtraArg as u8 || level >= Level::Lua54,
        }
    }
}
