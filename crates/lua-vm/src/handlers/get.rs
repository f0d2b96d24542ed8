//! Reads from tables: `a = b[key]`, where `P` says whether `b` is a register or an upvalue.
//!
//! A site that names a field has the name in `k`, and moves between three steps as it learns.

use super::operand::{Key, KeyName, Place, Register};
use super::{Exit, Next, Registers, Step, call};
use crate::code::{FieldSite, Ip};
use crate::machine::{Transfer, Vm};
use crate::{Event, Result, Type};
use lua_bytecode::OpCode;
use lua_meta::raw::{Chain, ChainEnd, is_known_absent};
use lua_object::raw::{Gc, Layout, RawString, RawTable, RawValue, Route, Slot, SlotOffset};
use std::marker::PhantomData;

/// What a read of a field is for.
pub(crate) trait Purpose {
    /// Does what comes before the read, which is harmless to do twice.
    fn begin(r: Registers, object: RawValue);
}

pub(crate) struct Field;

impl Purpose for Field {
    #[inline(always)]
    fn begin(_: Registers, _: RawValue) {}
}

/// `object:name`, which also puts the object in the register after `a`.
pub(crate) struct Method;

impl Purpose for Method {
    #[inline(always)]
    fn begin(r: Registers, object: RawValue) {
        r.a().plus(1).set(object);
    }
}

#[inline(always)]
fn found<U: Purpose, N: Next>(r: Registers, object: RawValue, value: RawValue) -> Exit {
    U::begin(r, object);
    r.a().set(value);
    r.advance::<N>()
}

/// The table has the layout in `x`, and so the field at offset `c`.
pub(crate) struct Own<P, U>(PhantomData<(P, U)>);

impl<P: Place, U: Purpose> Step for Own<P, U> {
    #[inline(always)]
    fn run<N: Next>(r: Registers) -> Exit {
        let Some(table) =
            P::slot(r, r.ip.b).table().filter(|it| it.layout == r.ip.x::<FieldSite>().layout)
        else {
            return r.detour::<N>(learn);
        };
        let value = table.field(SlotOffset(r.ip.c)).get();
        if value.is_nil() {
            return r.divert::<Unset<P, U>, N>();
        }
        found::<U, N>(r, table.into(), value)
    }
}

/// The field of an [`Own`] site holds nil.
struct Unset<P, U>(PhantomData<(P, U)>);

impl<P: Place, U: Purpose> Step for Unset<P, U> {
    #[inline(always)]
    fn run<N: Next>(r: Registers) -> Exit {
        match P::slot(r, r.ip.b).table() {
            // A dictionary may have given the key a new entry.
            Some(table)
                if table.shape().is_none()
                    && table.find_short(r.ip.k()).is_some_and(|it| !it.is_nil()) =>
            {
                r.detour::<N>(learn)
            }
            Some(table) if table.metatable.is_none() => {
                found::<U, N>(r, table.into(), RawValue::NIL)
            }
            _ => Missing::<P, U>::run::<N>(r),
        }
    }
}

/// The table has the layout and the metatable of the chain that `x` points to.
pub(crate) struct Inherited<P, U>(PhantomData<(P, U)>);

impl<P: Place, U: Purpose> Step for Inherited<P, U> {
    #[inline(always)]
    fn run<N: Next>(r: Registers) -> Exit {
        let chain = r.ip.chain();
        let Some(table) = P::slot(r, r.ip.b)
            .table()
            .filter(|it| chain.holds(&r.vm.heap, it.layout, it.metatable))
        else {
            return r.detour::<N>(learn);
        };
        let value = chain.slot.get();
        if value.is_nil() {
            return r.divert::<InheritedOther<P, U>, N>();
        }
        found::<U, N>(r, table.into(), value)
    }
}

struct InheritedOther<P, U>(PhantomData<(P, U)>);

impl<P: Place, U: Purpose> Step for InheritedOther<P, U> {
    #[inline(always)]
    fn run<N: Next>(r: Registers) -> Exit {
        end_of_chain::<U, N>(r, P::slot(r, r.ip.b).get(), r.ip.chain(), learn)
    }
}

/// Finishes a read whose chain holds but leads to no value.
#[inline(always)]
fn end_of_chain<U: Purpose, N: Next>(
    r: Registers,
    object: RawValue,
    chain: &Chain,
    slow: super::Detour,
) -> Exit {
    if let ChainEnd::Function(function, holder) = chain.end {
        U::begin(r, object);
        let arguments = [holder.map_or(object, RawValue::from), RawValue::short_string(r.ip.k())];
        return call::metamethod::<N, 2>(
            r,
            function.get(),
            arguments,
            Some(r.a()),
            Route::Direct,
            any,
        );
    }
    // Tests rather than a `match`, which would cost a second indirect jump.
    lua_object::raw::keep_apart();
    if chain.end == ChainEnd::Absent
        || (chain.end == ChainEnd::NoHandler && object.as_table().is_some())
    {
        return found::<U, N>(r, object, RawValue::NIL);
    }
    r.detour::<N>(if chain.end == ChainEnd::Field { slow } else { any })
}

/// `text:name`, by the chain that `x` points to.
pub(crate) struct StringMethod;

impl Step for StringMethod {
    #[inline(always)]
    fn run<N: Next>(r: Registers) -> Exit {
        let (object, chain, heap) = (r.b().get(), r.ip.chain(), &r.vm.heap);
        if !object.is_string()
            || !chain.holds(heap, Layout::NONE, heap.type_metatable(Type::String))
        {
            return r.detour::<N>(learn);
        }
        let value = chain.slot.get();
        if value.is_nil() {
            return r.divert::<InheritedOther<Register, Method>, N>();
        }
        found::<Method, N>(r, object, value)
    }
}

/// The site has seen too many layouts to remember one.
pub(crate) struct Varied<P, U>(PhantomData<(P, U)>);

impl<P: Place, U: Purpose> Step for Varied<P, U> {
    #[inline(always)]
    fn run<N: Next>(r: Registers) -> Exit {
        let Some(table) = P::slot(r, r.ip.b).table() else { return r.divert::<Missing<P, U>, N>() };
        let key = r.ip.k();
        let slot = match table.find_short(key).filter(|slot| !slot.is_nil()) {
            Some(slot) => slot,
            None => match inherited(r, table, key) {
                Some(slot) => slot,
                None => return r.divert::<Missing<P, U>, N>(),
            },
        };
        found::<U, N>(r, table.into(), slot.get())
    }
}

/// The slot of an inherited field, if the cache has it at hand.
#[inline(always)]
fn inherited(r: Registers, table: Gc<RawTable>, key: Gc<RawString>) -> Option<Slot> {
    let Some(metatable) = table.metatable else { return Some(Slot::NIL) };
    r.vm.chains
        .probe(&r.vm.heap, metatable, key)
        .map(|chain| chain.slot)
        .filter(|slot| !slot.is_nil())
}

/// The object has no such field of its own.
struct Missing<P, U>(PhantomData<(P, U)>);

impl<P: Place, U: Purpose> Step for Missing<P, U> {
    #[inline(always)]
    fn run<N: Next>(r: Registers) -> Exit {
        let object = P::slot(r, r.ip.b).get();
        let Some(metatable) = r.vm.heap.metatable_of(object) else { return r.detour::<N>(any) };
        match r.vm.chains.get(&r.vm.heap, metatable, r.ip.k()) {
            Some(chain) if !chain.slot.is_nil() => found::<U, N>(r, object, chain.slot.get()),
            Some(chain) if chain.end != ChainEnd::Field => {
                end_of_chain::<U, N>(r, object, chain, any)
            }
            _ => r.divert::<Uncached<P, U>, N>(),
        }
    }
}

struct Uncached<P, U>(PhantomData<(P, U)>);

impl<P: Place, U: Purpose> Step for Uncached<P, U> {
    #[inline(always)]
    fn run<N: Next>(mut r: Registers) -> Exit {
        let (object, key) = (P::slot(r, r.ip.b).get(), r.ip.k());
        let machine = &mut *r.vm;
        if machine.chains.wants_to_learn(&machine.heap)
            && let Some(metatable) = machine.heap.metatable_of(object)
            && let Some(slot) =
                machine.chains.learn(&mut machine.heap, &machine.names, metatable, key)
        {
            return found::<U, N>(r, object, slot.get());
        }
        U::begin(r, object);
        r.divert::<Indirect<P, KeyName>, N>()
    }
}

/// A read by a key that names no field. Only the array part is tried inline.
pub(crate) struct Index<P, K>(PhantomData<(P, K)>);

impl<P: Place, K: Key> Step for Index<P, K> {
    #[inline(always)]
    fn run<N: Next>(r: Registers) -> Exit {
        if let Some(table) = P::slot(r, r.ip.b).table()
            && let Some(key) = K::get(r).as_integer()
            && let Some(value) = table.element(key).map(Slot::get)
            && !value.is_nil()
        {
            r.a().set(value);
            return r.advance::<N>();
        }
        r.divert::<NotElement<P, K>, N>()
    }
}

struct NotElement<P, K>(PhantomData<(P, K)>);

impl<P: Place, K: Key> Step for NotElement<P, K> {
    #[inline(always)]
    fn run<N: Next>(r: Registers) -> Exit {
        match P::slot(r, r.ip.b).table().zip(K::get(r).as_integer()) {
            Some((table, key)) => own_or_search::<P, K, N>(r, table, table.find_integer(key)),
            None => r.detour::<N>(|vm, ip| {
                if vm.operand(ip.instruction(vm.frame).rk_c()).as_integer().is_none() {
                    ip.learn_of_other_keys(vm);
                }
                any(vm, ip)
            }),
        }
    }
}

/// A read by a key that need not be an integer. Only a short string is tried inline.
pub(crate) struct Hashed<P, K>(PhantomData<(P, K)>);

impl<P: Place, K: Key> Step for Hashed<P, K> {
    #[inline(always)]
    fn run<N: Next>(r: Registers) -> Exit {
        match P::slot(r, r.ip.b).table().zip(K::get(r).as_short_string()) {
            Some((table, key)) => own_or_search::<P, K, N>(r, table, table.find_short(key)),
            None => r.divert::<OtherKey<P, K>, N>(),
        }
    }
}

struct OtherKey<P, K>(PhantomData<(P, K)>);

impl<P: Place, K: Key> Step for OtherKey<P, K> {
    #[inline(always)]
    fn run<N: Next>(r: Registers) -> Exit {
        match P::slot(r, r.ip.b).table().zip(K::get(r).as_common_key()) {
            Some((table, key)) => own_or_search::<P, K, N>(r, table, table.find_common(key)),
            None => r.divert::<Indirect<P, K>, N>(),
        }
    }
}

/// Ends a read whose key has this slot in the table, or none.
#[inline(always)]
fn own_or_search<P: Place, K: Key, N: Next>(
    r: Registers,
    table: Gc<RawTable>,
    slot: Option<Slot>,
) -> Exit {
    let value = slot.map_or(RawValue::NIL, Slot::get);
    if value.is_nil() && !is_known_absent(table.metatable, Event::Index) {
        return r.divert::<Indirect<P, K>, N>();
    }
    r.a().set(value);
    r.advance::<N>()
}

/// A plain search along the chain, for any key.
struct Indirect<P, K>(PhantomData<(P, K)>);

impl<P: Place, K: Key> Step for Indirect<P, K> {
    #[inline(always)]
    fn run<N: Next>(r: Registers) -> Exit {
        let (mut object, key) = (P::slot(r, r.ip.b).get(), K::get(r));
        // The slow form counts the work of comparing a long key.
        if key.as_string().is_some_and(|key| key.length() > 1 << 10) {
            return r.detour::<N>(any);
        }
        for _ in 0..16 {
            let Some(table) = object.as_table() else { break };
            let value = table.get(key);
            let next = if value.is_nil() {
                r.vm.names.lookup(table.metatable, Event::Index)
            } else {
                RawValue::NIL
            };
            if next.is_nil() {
                r.a().set(value);
                return r.advance::<N>();
            }
            if next.is_function() {
                return call::metamethod::<N, 2>(
                    r,
                    next,
                    [object, key],
                    Some(r.a()),
                    Route::Direct,
                    any,
                );
            }
            object = next;
        }
        r.detour::<N>(any)
    }
}

/// Any read by any key.
pub(crate) struct Any;

impl Step for Any {
    #[inline(always)]
    fn run<N: Next>(r: Registers) -> Exit {
        r.detour::<N>(any)
    }
}

fn object_of(vm: Vm, ip: Ip) -> RawValue {
    let instruction = ip.instruction(vm.frame);
    match instruction.opcode() {
        OpCode::GetTabUp => vm.upvalue(instruction.b()),
        _ => vm.register(instruction.b()).get(),
    }
}

fn learn(vm: Vm, ip: Ip) -> Result<Transfer> {
    ip.learn_read(vm, object_of(vm, ip));
    any(vm, ip)
}

fn any(vm: Vm, ip: Ip) -> Result<Transfer> {
    let instruction = ip.instruction(vm.frame);
    let (object, key) = (object_of(vm, ip), vm.operand(instruction.rk_c()));
    let destination = vm.register(instruction.a());
    if instruction.opcode() == OpCode::Method {
        destination.plus(1).set(object);
    }
    Ok(vm.finish_with(vm.read(object, key)?, destination))
}

/// `a = #b`.
pub(crate) struct Length;

impl Step for Length {
    #[inline(always)]
    fn run<N: Next>(r: Registers) -> Exit {
        let length = if let Some(table) = r.b().table() {
            table.evident_border().filter(|_| is_known_absent(table.metatable, Event::Len))
        } else {
            r.b().get().as_string().map(|string| string.length() as i64)
        };
        let Some(length) = length else { return r.divert::<LengthOther, N>() };
        r.a().set(RawValue::integer(length));
        r.advance::<N>()
    }
}

struct LengthOther;

impl Step for LengthOther {
    #[inline(always)]
    fn run<N: Next>(r: Registers) -> Exit {
        let Some(table) = r.b().table() else { return r.detour::<N>(length) };
        let handler = r.vm.names.lookup(table.metatable, Event::Len);
        if !handler.is_nil() {
            return call::metamethod::<N, 2>(
                r,
                handler,
                [table.into(); 2],
                Some(r.a()),
                Route::Direct,
                length,
            );
        }
        r.a().set(RawValue::integer(table.border()));
        r.advance::<N>()
    }
}

fn length(vm: Vm, ip: Ip) -> Result<Transfer> {
    let [destination, operand] = [ip.a, ip.b].map(|offset| vm.register_at(offset));
    Ok(vm.finish_with(vm.length(operand.get())?, destination))
}
