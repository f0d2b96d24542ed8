//! Moves between registers, constants and upvalues.

use super::operand::{Place, Upvalue};
use super::{Exit, Next, Registers, Step};
use lua_object::raw::{Flags, RawValue};

/// Stands for an `EXTRAARG`.
pub(crate) struct Nothing;

impl Step for Nothing {
    #[inline(always)]
    fn run<N: Next>(r: Registers) -> Exit {
        r.advance::<N>()
    }
}

/// `a = b`.
pub(crate) struct Move;

impl Step for Move {
    #[inline(always)]
    fn run<N: Next>(r: Registers) -> Exit {
        r.a().set(r.b().get());
        r.advance::<N>()
    }
}

/// `a` = the constant with the bits `k` and the tag `x`.
pub(crate) struct Load;

#[inline(always)]
fn load(r: Registers) {
    // SAFETY: the two parts came from a constant, which the prototype keeps alive.
    r.a().set(unsafe { RawValue::from_parts(r.ip.x(), r.ip.k()) });
}

impl Step for Load {
    #[inline(always)]
    fn run<N: Next>(r: Registers) -> Exit {
        load(r);
        r.advance::<N>()
    }
}

/// Like [`Load`], and skips the next op.
pub(crate) struct LoadAndSkip;

impl Step for LoadAndSkip {
    #[inline(always)]
    fn run<N: Next>(r: Registers) -> Exit {
        load(r);
        r.at(r.ip.following()).advance::<N>()
    }
}

/// Sets `b` registers from `a` to nil.
pub(crate) struct LoadNils;

impl Step for LoadNils {
    #[inline(always)]
    fn run<N: Next>(r: Registers) -> Exit {
        r.a().each(r.ip.b.into(), |slot| slot.clear());
        r.advance::<N>()
    }
}

/// `a = not b`.
pub(crate) struct Not;

impl Step for Not {
    #[inline(always)]
    fn run<N: Next>(r: Registers) -> Exit {
        r.a().set_boolean(!r.b().get().is_truthy());
        r.advance::<N>()
    }
}

/// `a` = upvalue `b`.
pub(crate) struct GetUpvalue;

impl Step for GetUpvalue {
    #[inline(always)]
    fn run<N: Next>(r: Registers) -> Exit {
        r.a().set(Upvalue::slot(r, r.ip.b).get());
        r.advance::<N>()
    }
}

/// Upvalue `b` = `a`.
pub(crate) struct SetUpvalue;

impl Step for SetUpvalue {
    #[inline(always)]
    fn run<N: Next>(r: Registers) -> Exit {
        let (upvalue, value) = (r.frame.closure().upvalue(r.ip.b.into()), r.a().get());
        upvalue.place.set(value);
        if value.as_object().is_some() && upvalue.has(Flags::BLACK) && r.vm.heap.is_unmarked(value)
        {
            return super::set::finish_with_barrier::<N>(r, upvalue.erase(), value);
        }
        r.advance::<N>()
    }
}
