//! Instructions that make objects. Each is a safe point: the collector runs when it is due, with
//! nothing live from the instruction's result up.

use super::{Exit, Next, Registers, Step, call};
use crate::code::Ip;
use crate::machine::{Transfer, Vm};
use crate::{Event, OutOfMemory, Result};
use lua_object::raw::{Closure, Flags, FramePtr, Gc, Proto, RawValue, Route, Slot};

/// Lets the collector run, and then puts a new object in register `a`.
#[inline(always)]
fn make(mut vm: Vm, ip: Ip, object: impl FnMut(Vm) -> Result<RawValue>) -> Result<Transfer> {
    let destination = move || vm.register_at(ip.a);
    if vm.heap.is_collection_due() {
        vm.top = destination();
        vm.collect_due()?;
    }
    destination().set(vm.retrying(object)?);
    Ok(Transfer::RUN)
}

/// `a = {}`, with the shape in `k` and the plan in `x`.
pub(crate) struct NewTable;

impl Step for NewTable {
    #[inline(always)]
    fn run<N: Next>(mut r: Registers) -> Exit {
        if !r.vm.heap.is_collection_due()
            && let Some(table) = r.vm.heap.pop_table(r.ip.x_mut(), r.ip.k())
        {
            r.a().set(table.into());
            return r.advance::<N>();
        }
        r.detour::<N>(new_table)
    }
}

/// A constructor that has not settled on a plan, or whose table does not fit in one cell.
pub(crate) struct NewTableSlowly;

impl Step for NewTableSlowly {
    #[inline(always)]
    fn run<N: Next>(r: Registers) -> Exit {
        r.detour::<N>(new_table)
    }
}

fn new_table(vm: Vm, ip: Ip) -> Result<Transfer> {
    make(vm, ip, |vm| Ok(ip.construct(vm)?.into()))
}

/// Stores the `b` values after `a`, or those up to the top, as the elements after the first `k`.
pub(crate) struct SetList<const OPEN: bool>;

impl<const OPEN: bool> Step for SetList<OPEN> {
    #[inline(always)]
    fn run<N: Next>(r: Registers) -> Exit {
        let first = r.a().plus(1);
        let count = if OPEN { r.vm.top.since(first) } else { r.ip.b.into() };
        if let Some(table) = r.a().table()
            && let (array, length) = table.elements()
            && length as u64 == r.ip.k()
            && length + count <= table.array_capacity()
            && !table.has(Flags::BLACK)
        {
            array.plus(length).copy_each(first, count);
            table.set_length(length + count);
            return r.advance::<N>();
        }
        r.detour::<N>(set_list)
    }
}

fn set_list(mut vm: Vm, ip: Ip) -> Result<Transfer> {
    let first = vm.register_at(ip.a).plus(1);
    let count = if ip.reads_top() { vm.top.since(first) } else { ip.b.into() };
    let Some(table) = first.minus(1).table() else {
        return Err(vm.runtime_error("attempt to build a list in a value that is not a table"));
    };
    let start = usize::try_from(ip.k::<u64>()).map_err(|_| OutOfMemory)?;
    let end = start.checked_add(count).ok_or(OutOfMemory)?;
    vm.retrying(|mut vm| Ok(table.reserve_array(&mut vm.heap, end)?))?;
    vm.fuel -= (end.saturating_sub(table.elements().1) / 16) as isize;
    table.extend_to(start);
    let (array, length) = table.elements();
    array.plus(start).copy_each(first, count);
    table.set_length(length.max(end));
    first.run(count).for_each(|slot| vm.heap.barrier(table.erase(), slot.get()));
    Ok(Transfer::RUN)
}

/// `a` = a closure of the prototype in `k`. With `SHARED`, as in Lua 5.3, it is the one that was
/// made last if that has the same upvalues.
pub(crate) struct NewClosure<const SHARED: bool>;

impl<const SHARED: bool> Step for NewClosure<SHARED> {
    #[inline(always)]
    fn run<N: Next>(r: Registers) -> Exit {
        if !r.vm.heap.is_collection_due()
            && let Ok(closure) = instantiate::<SHARED>(r.vm, r.frame, r.ip.k())
        {
            r.a().set(closure.into());
            return r.advance::<N>();
        }
        r.detour::<N>(|vm, ip| {
            make(vm, ip, |vm| Ok(instantiate::<SHARED>(vm, vm.frame, ip.k())?.into()))
        })
    }
}

#[inline(always)]
fn instantiate<const SHARED: bool>(
    mut vm: Vm,
    frame: FramePtr,
    mut proto: Gc<Proto>,
) -> Result<Gc<Closure>, OutOfMemory> {
    let (enclosing, base) = (frame.closure(), frame.base);
    let place = |in_stack: bool, index: u8| -> Slot {
        if in_stack { base.plus(index.into()) } else { enclosing.upvalue(index.into()).place }
    };
    if SHARED
        && let Some((recent, collections)) = proto.recent_closure
        && collections == vm.heap.collections()
        && (0..)
            .zip(&proto.bytecode.upvalues)
            .all(|(n, it)| recent.upvalue(n).place == place(it.in_stack, it.index))
    {
        return Ok(recent);
    }
    let closure = vm.heap.new_closure(proto)?;
    for (index, source) in proto.bytecode.upvalues.iter().enumerate() {
        let upvalue = match source.in_stack {
            true => vm.thread().capture(&mut vm.heap, base.plus(source.index.into()))?,
            false => enclosing.upvalue(source.index.into()),
        };
        closure.set_upvalue(index, upvalue);
    }
    if SHARED {
        proto.recent_closure = Some((closure, vm.heap.collections()));
    }
    Ok(closure)
}

/// `a` = the registers from `b` to `c`, joined.
pub(crate) struct Concat;

impl Step for Concat {
    #[inline(always)]
    fn run<N: Next>(r: Registers) -> Exit {
        if !r.vm.heap.is_collection_due()
            && let Some(joined) = r.vm.join(r.b(), r.c())
        {
            r.a().set(joined.into());
            return r.advance::<N>();
        }
        r.divert::<ConcatOther, N>()
    }
}

struct ConcatOther;

impl Step for ConcatOther {
    #[inline(always)]
    fn run<N: Next>(r: Registers) -> Exit {
        let operands @ [left, _] = [r.b().get(), r.c().get()];
        let metatable =
            left.as_table().filter(|_| r.b().plus(1) == r.c()).and_then(|table| table.metatable);
        let handler = r.vm.names.lookup(metatable, Event::Concat);
        call::metamethod::<N, 2>(r, handler, operands, Some(r.a()), Route::Direct, |vm, ip| {
            vm.concat_registers(vm.register_at(ip.c))
        })
    }
}
