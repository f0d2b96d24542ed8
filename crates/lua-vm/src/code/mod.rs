//! Executable code, which is lowered from bytecode on a function's first call.
//!
//! It stays index for index with the bytecode. Each [`Op`] has a [`Kind`], which says how its
//! operands are laid out and is enough to run it alone, and a handler, which may also run the op
//! that follows. So a jump may land anywhere, line numbers need no map, and a slow path can always
//! fall back on the original instruction.

mod constructor;
mod fusion;
mod kind;
mod lower;
mod op;
mod site;

pub(crate) use constructor::TableSamples;
pub(crate) use kind::Kind;
pub(crate) use op::{FieldSite, Ip, Op};

use crate::Result;
use crate::machine::Vm;
use lua_bytecode::Prototype;
use lua_meta::raw::Chain;
use lua_object::raw::{Closure, FramePtr, Gc, Proto, try_box};

/// What the machine keeps for a function that has been called.
struct Executable {
    /// The ops, then the constants that stores read. Once lowered, they are reached only by `Ip`.
    ops: Vec<Op>,
    /// Each op that is fused with the target of its jump: the target's index, then its own. Sorted.
    jumps: Vec<(u32, u32)>,
    /// The chains that sites point to, boxed so that they never move.
    #[allow(clippy::vec_box)]
    chains: Vec<Box<Chain>>,
}

fn executable_of<'a>(mut proto: Gc<Proto>) -> &'a mut Executable {
    let executable: Option<*mut Executable> =
        proto.executable.as_mut().and_then(|it| it.downcast_mut()).map(std::ptr::from_mut);
    // SAFETY: only a running function is asked, which has its code. No two borrows overlap.
    unsafe { &mut *executable.unwrap_unchecked() }
}

/// Gives a closure its entry, lowering its prototype if no other closure has.
#[inline(never)]
pub(crate) fn prepare(mut vm: Vm, mut closure: Gc<Closure>) -> Result<()> {
    let mut proto = closure.proto;
    if proto.entry.is_null() {
        let mut executable = try_box(lower::lower(proto)?)?;
        proto.charge(
            &mut vm.heap,
            size_of_val(&*executable.ops) + size_of_val(&*executable.jumps),
        )?;
        vm.fuel -= executable.ops.len() as isize;
        proto.entry = executable.ops.as_mut_ptr().cast();
        proto.executable = Some(executable);
        if !proto.bytecode.is_vararg {
            proto.direct_arguments = proto.bytecode.parameter_count.into();
        }
        (0..proto.bytecode.code.len()).for_each(|pc| Ip::at(proto, pc).choose_handler());
    }
    (closure.entry, closure.direct_arguments) = (proto.entry, proto.direct_arguments);
    Ok(())
}

/// The function and the current instruction of a Lua frame. The frame keeps the function alive.
pub(crate) fn position_of<'a>(frame: FramePtr) -> Option<(&'a Prototype, usize)> {
    let proto = frame.is_lua().then(|| frame.closure().proto)?;
    // SAFETY: the prototype is shared and never changes; see above for how long it lives.
    let bytecode = unsafe { &*std::sync::Arc::as_ptr(&proto.bytecode) };
    Some((bytecode, Ip::next_of(frame).pc(proto).saturating_sub(1)))
}
