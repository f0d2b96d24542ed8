//! The 32-bit instruction word.
//!
//! From the lowest bit: 6 bits of opcode, 8 of `A`, 9 of `C`, 9 of `B`. `Bx` covers `C` and `B`;
//! `Ax` covers all three. Every constructor ensures a known opcode, so reading it cannot fail.

use std::fmt;

use crate::OpCode;
use crate::opcode::Layout;

const OPCODE_MASK: u32 = 0x3f;
const A_SHIFT: u32 = 6;
const C_SHIFT: u32 = 14;
const B_SHIFT: u32 = 23;
const CONSTANT_BIT: u32 = 0x100;

/// One instruction. Constructors and `with_` methods keep only the bits that fit each field.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
#[repr(transparent)]
pub struct Instruction(u32);

impl Instruction {
    /// The largest `A`.
    pub const MAX_A: u32 = 0xff;
    /// The largest `B` or `C`.
    pub const MAX_C: u32 = 0x1ff;
    /// The largest `Bx`.
    pub const MAX_BX: u32 = (1 << 18) - 1;
    /// The longest jump, in either direction.
    pub const MAX_SBX: i32 = (1 << 17) - 1;
    /// The largest `Ax`.
    pub const MAX_AX: u32 = (1 << 26) - 1;
    /// How many list items one `SetList` stands for.
    #[doc(alias = "LFIELDS_PER_FLUSH")]
    pub const LIST_BATCH: u32 = 50;

    /// An instruction with three operands.
    #[inline]
    pub const fn abc(opcode: OpCode, a: u32, b: u32, c: u32) -> Self {
        Instruction(opcode as u32).with_a(a).with_b(b).with_c(c)
    }

    /// An instruction with `A` and a wide unsigned operand.
    #[inline]
    pub const fn abx(opcode: OpCode, a: u32, bx: u32) -> Self {
        Instruction(opcode as u32 | bx << C_SHIFT).with_a(a)
    }

    /// An instruction with `A` and a jump, counted from the next instruction.
    #[inline]
    pub const fn asbx(opcode: OpCode, a: u32, sbx: i32) -> Self {
        Self::abx(opcode, a, sbx.wrapping_add(Self::MAX_SBX) as u32)
    }

    /// An [`OpCode::ExtraArg`].
    #[inline]
    pub const fn extra_arg(ax: u32) -> Self {
        Instruction(OpCode::ExtraArg as u32 | ax << A_SHIFT)
    }

    /// The instruction that `bits` encodes, unless its opcode is unknown.
    #[inline]
    pub const fn from_bits(bits: u32) -> Option<Self> {
        if ((bits & OPCODE_MASK) as usize) < OpCode::ALL.len() { Some(Self(bits)) } else { None }
    }

    /// The encoded word.
    #[inline]
    pub const fn to_bits(self) -> u32 {
        self.0
    }

    /// The operation.
    #[inline]
    pub const fn opcode(self) -> OpCode {
        // Padded to every 6-bit value, so that the lookup needs no bounds check.
        const OPCODES: [OpCode; 64] = {
            let mut table = [OpCode::ExtraArg; 64];
            table.split_at_mut(OpCode::ALL.len()).0.copy_from_slice(OpCode::ALL);
            table
        };
        OPCODES[(self.0 & OPCODE_MASK) as usize]
    }

    /// Operand `A`.
    #[inline]
    pub const fn a(self) -> u32 {
        self.0 >> A_SHIFT & Self::MAX_A
    }

    /// Operand `B`.
    #[inline]
    pub const fn b(self) -> u32 {
        self.0 >> B_SHIFT
    }

    /// Operand `C`.
    #[inline]
    pub const fn c(self) -> u32 {
        self.0 >> C_SHIFT & Self::MAX_C
    }

    /// Operand `Bx`.
    #[inline]
    pub const fn bx(self) -> u32 {
        self.0 >> C_SHIFT
    }

    /// Operand `sBx`: the length of a jump, counted from the next instruction.
    #[inline]
    pub const fn sbx(self) -> i32 {
        self.bx() as i32 - Self::MAX_SBX
    }

    /// Operand `Ax`.
    #[inline]
    pub const fn ax(self) -> u32 {
        self.0 >> A_SHIFT
    }

    /// `B`, read as a register or a constant.
    #[inline]
    pub const fn rk_b(self) -> Operand {
        Operand::decode(self.b())
    }

    /// `C`, read as a register or a constant.
    #[inline]
    pub const fn rk_c(self) -> Operand {
        Operand::decode(self.c())
    }

    /// Where this instruction jumps to if it sits at `pc`. In unverified code that may be anywhere.
    #[inline]
    pub const fn jump_target(self, pc: usize) -> usize {
        pc.wrapping_add_signed(self.sbx() as isize + 1)
    }

    /// This instruction with another operation.
    #[inline]
    pub const fn with_opcode(self, opcode: OpCode) -> Self {
        self.with_field(0, OPCODE_MASK, opcode as u32)
    }

    /// This instruction with another `A`.
    #[inline]
    pub const fn with_a(self, a: u32) -> Self {
        self.with_field(A_SHIFT, Self::MAX_A, a)
    }

    /// This instruction with another `B`.
    #[inline]
    pub const fn with_b(self, b: u32) -> Self {
        self.with_field(B_SHIFT, Self::MAX_C, b)
    }

    /// This instruction with another `C`.
    #[inline]
    pub const fn with_c(self, c: u32) -> Self {
        self.with_field(C_SHIFT, Self::MAX_C, c)
    }

    /// This instruction with another `sBx`.
    #[inline]
    pub const fn with_sbx(self, sbx: i32) -> Self {
        self.with_field(C_SHIFT, Self::MAX_BX, sbx.wrapping_add(Self::MAX_SBX) as u32)
    }

    #[inline]
    const fn with_field(self, shift: u32, mask: u32, value: u32) -> Self {
        Instruction(self.0 & !(mask << shift) | (value & mask) << shift)
    }
}

impl fmt::Debug for Instruction {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let name = self.opcode().name();
        match self.opcode().layout() {
            Layout::Abc(..) => write!(f, "{name} {} {} {}", self.a(), self.b(), self.c()),
            Layout::ABx(_) => write!(f, "{name} {} {}", self.a(), self.bx()),
            Layout::Jump(_) => write!(f, "{name} {} {}", self.a(), self.sbx()),
            Layout::Ax => write!(f, "{name} {}", self.ax()),
        }
    }
}

/// An "RK" operand: a register, or one of the first 256 constants.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Operand {
    /// A register of the running function.
    Register(u8),
    /// An index into [`Prototype::constants`](crate::Prototype::constants).
    Constant(u8),
}

impl Operand {
    /// Reads a `B` or `C` field.
    #[inline]
    pub const fn decode(field: u32) -> Operand {
        if field & CONSTANT_BIT == 0 {
            Operand::Register(field as u8)
        } else {
            Operand::Constant(field as u8)
        }
    }

    /// The `B` or `C` field for this operand.
    #[inline]
    pub const fn encode(self) -> u32 {
        match self {
            Operand::Register(register) => register as u32,
            Operand::Constant(index) => index as u32 | CONSTANT_BIT,
        }
    }
}

/// Rounds `size` up to a "floating-point byte", the form of the sizes in [`OpCode::NewTable`].
///
/// The byte `eeeeexxx` means `xxx` if `eeeee` is zero, and otherwise `1xxx * 2^(eeeee - 1)`.
#[doc(alias = "luaO_int2fb")]
pub const fn encode_table_size(size: u32) -> u32 {
    if size < 16 {
        return size;
    }
    let exponent = size.ilog2() - 3;
    // A mantissa that rounds up to 16 carries into the exponent, which is the right encoding.
    (exponent << 3) + size.div_ceil(1 << exponent)
}

/// The size that a floating-point byte stands for, or `u32::MAX` if that is larger.
///
/// It is only a hint: verified code may still ask for any size.
#[doc(alias = "luaO_fb2int")]
pub const fn decode_table_size(byte: u32) -> u32 {
    match byte >> 3 {
        0 => byte,
        exponent @ 1..=29 => (byte & 7 | 8) << (exponent - 1),
        _ => u32::MAX,
    }
}
