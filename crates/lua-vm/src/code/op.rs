//! One executable instruction, and the pointer to it.

use super::Kind;
use crate::handlers::Handler;
use lua_bytecode::Instruction;
use lua_object::raw::{Code, FramePtr, Gc, Layout, Proto, Slot};
use std::mem::MaybeUninit;
use std::ops::{Deref, DerefMut};

/// Registers are given as byte offsets from the frame's base. What the other fields hold depends on
/// the kind, and each handler's comment says so.
#[derive(Clone, Copy)]
#[repr(C)]
pub(crate) struct Op {
    pub handler: Handler,
    pub a: u16,
    pub kind: Kind,
    /// How often a site has had to learn something new.
    pub misses: u8,
    /// A jump keeps its distance in bytes in these two.
    pub b: u16,
    pub c: u16,
    k: MaybeUninit<u64>,
    x: MaybeUninit<u64>,
}

const _: () = assert!(size_of::<Op>() == 32);

/// The `x` of an op that accesses a field or stores a constant.
#[derive(Clone, Copy)]
#[repr(C)]
pub(crate) struct FieldSite {
    pub layout: Layout,
    /// The distance in bytes from the op to the constant that it stores.
    pub constant: i32,
}

impl Op {
    pub fn new(kind: Kind) -> Op {
        let (k, x) = (MaybeUninit::new(0), MaybeUninit::new(0));
        Op { handler: Kind::Nothing.handler(), a: 0, kind, misses: 0, b: 0, c: 0, k, x }
    }

    pub fn set_k<T: Copy>(&mut self, value: T) {
        write(&mut self.k, value);
    }

    pub fn set_x<T: Copy>(&mut self, value: T) {
        write(&mut self.x, value);
    }

    /// Makes the op a jump by so many ops.
    pub fn set_jump(&mut self, ops: i32) {
        let [first, second, third, fourth] = (ops * size_of::<Op>() as i32).to_ne_bytes();
        (self.b, self.c) =
            (u16::from_ne_bytes([first, second]), u16::from_ne_bytes([third, fourth]));
    }

    /// An entry of the pool of constants. The value lies over `k` and `x`.
    pub fn constant(value: lua_object::raw::RawValue) -> Op {
        let mut op = Op::new(Kind::Nothing);
        op.set_k(value.bits());
        op.set_x(value.tag());
        op
    }

    /// The distance in bytes from an op to the constant in the entry that is `ops` further on.
    pub fn distance_to_constant(ops: usize) -> Option<i32> {
        i32::try_from(ops.checked_mul(size_of::<Op>())? + std::mem::offset_of!(Op, k)).ok()
    }
}

fn write<T: Copy>(word: &mut MaybeUninit<u64>, value: T) {
    const { assert!(size_of::<T>() <= 8 && align_of::<T>() <= align_of::<u64>()) };
    // SAFETY: the value fits in the word.
    unsafe { word.as_mut_ptr().cast::<T>().write(value) }
}

/// A pointer to an op of a function that is alive.
///
/// The verifier has shown that control stays inside the code and that every operand exists. Lowering
/// and the sites write the operands that an op's kind calls for, and a handler is only ever run on
/// the kinds that it was chosen for, so it reads `k` and `x` as the types that were written.
#[derive(Clone, Copy, PartialEq, Eq)]
#[repr(transparent)]
pub(crate) struct Ip(*mut Op);

impl Ip {
    #[inline(always)]
    pub fn from_code(code: *const Code) -> Ip {
        Ip(code.cast_mut().cast())
    }

    #[inline(always)]
    pub fn code(self) -> *const Code {
        self.0.cast()
    }

    #[inline(always)]
    pub fn at(proto: Gc<Proto>, pc: usize) -> Ip {
        Ip(Ip::from_code(proto.entry).0.wrapping_add(pc))
    }

    #[inline(always)]
    pub fn next_of(frame: FramePtr) -> Ip {
        Ip::from_code(frame.next)
    }

    /// The op that a Lua frame is in the middle of.
    #[inline(always)]
    pub fn current(frame: FramePtr) -> Ip {
        Ip(Ip::next_of(frame).0.wrapping_sub(1))
    }

    #[inline(always)]
    pub fn following(self) -> Ip {
        Ip(self.0.wrapping_add(1))
    }

    /// Where this op jumps to.
    #[inline(always)]
    pub fn target(self) -> Ip {
        // SAFETY: see the type. `b` and `c` are adjacent and aligned for the distance.
        let distance = unsafe { self.0.byte_add(std::mem::offset_of!(Op, b)).cast::<i32>().read() };
        Ip(self.0.wrapping_byte_offset(distance as isize))
    }

    #[inline(always)]
    pub fn pc(self, proto: Gc<Proto>) -> usize {
        (self.0 as usize - proto.entry as usize) / size_of::<Op>()
    }

    /// The bytecode that this op of `frame` was lowered from.
    #[inline(always)]
    pub fn instruction(self, frame: FramePtr) -> Instruction {
        let proto = frame.closure().proto;
        proto.bytecode.code[self.pc(proto)]
    }

    #[inline(always)]
    pub fn k<T: Copy>(self) -> T {
        // SAFETY: see the type.
        unsafe { (&raw const (*self.0).k).cast::<T>().read() }
    }

    #[inline(always)]
    pub fn x<T: Copy>(self) -> T {
        *self.x_mut()
    }

    /// `x` in place, for one access.
    #[inline(always)]
    pub fn x_mut<'a, T>(self) -> &'a mut T {
        // SAFETY: see the type.
        unsafe { &mut *(&raw mut (*self.0).x).cast::<T>() }
    }

    /// `k` in place, for one access.
    #[inline(always)]
    pub fn k_mut<'a, T>(self) -> &'a mut T {
        // SAFETY: see the type.
        unsafe { &mut *(&raw mut (*self.0).k).cast::<T>() }
    }

    /// The constant that this op stores.
    #[inline(always)]
    pub fn stored_constant(self) -> Slot {
        // SAFETY: the distance leads to an entry of the function's pool, which is only read.
        unsafe { Slot::new(self.0.byte_offset(self.x_mut::<FieldSite>().constant as isize).cast()) }
    }

    /// Whether the op reads the values up to the top.
    pub fn reads_top(self) -> bool {
        matches!(
            self.kind,
            Kind::CallOpen | Kind::TailCallOpen | Kind::ReturnOpen | Kind::SetListOpen
        )
    }
}

impl Deref for Ip {
    type Target = Op;

    #[inline(always)]
    fn deref(&self) -> &Op {
        // SAFETY: see the type. The reference lasts for one field access.
        unsafe { &*self.0 }
    }
}

impl DerefMut for Ip {
    #[inline(always)]
    fn deref_mut(&mut self) -> &mut Op {
        // SAFETY: see the type. The reference lasts for one field access.
        unsafe { &mut *self.0 }
    }
}
