//! Stores into tables: `a[key] = b`, where `P` says whether `a` is a register or an upvalue, and
//! `V` whether the value is register `b` or a constant.
//!
//! Replacing a value that is not nil needs only the collector's barrier. Giving a key its first
//! value may also have to call `__newindex`, clear the absent events or disturb a chain.

use super::operand::{Key, KeyName, Place, Register};
use super::{Exit, Next, Registers, Step, call};
use crate::code::{FieldSite, Ip};
use crate::machine::{Transfer, Vm};
use crate::{Event, Result};
use lua_bytecode::{OpCode, Operand};
use lua_meta::raw::{self as meta, is_known_absent};
use lua_object::raw::{
    Flags, FramePtr, Gc, Header, RawTable, RawValue, Route, ShapeRef, Slot, SlotOffset,
};
use std::marker::PhantomData;

/// Ends a store of `value` into `table`.
#[inline(always)]
fn stored<N: Next>(r: Registers, table: Gc<RawTable>, value: RawValue) -> Exit {
    if value.as_object().is_some() && table.has(Flags::BLACK) && r.vm.heap.is_unmarked(value) {
        return finish_with_barrier::<N>(r, table.erase(), value);
    }
    r.advance::<N>()
}

/// Ends a store of an unmarked object into a black one.
#[inline(always)]
pub(super) fn finish_with_barrier<N: Next>(
    r: Registers,
    owner: Gc<Header>,
    value: RawValue,
) -> Exit {
    #[inline(never)]
    fn finish<N: Next>(
        ip: Ip,
        base: Slot,
        frame: FramePtr,
        mut vm: Vm,
        owner: Gc<Header>,
        object: Option<Gc<Header>>,
    ) -> Exit {
        if let Some(object) = object {
            vm.heap.barrier_for_object(owner, object);
        }
        Registers { ip, base, frame, vm }.advance::<N>()
    }

    std::hint::cold_path();
    finish::<N::Plain>(r.ip, r.base, r.frame, r.vm, owner, value.as_object())
}

/// The table of a site, if it has the layout that the site knows.
#[inline(always)]
fn known_table<P: Place>(r: Registers) -> Option<Gc<RawTable>> {
    P::slot(r, r.ip.a).table().filter(|table| table.layout == r.ip.x::<FieldSite>().layout)
}

/// The table has the layout in `x`, and so the field at offset `c`. The name is in `k`.
pub(crate) struct Own<P, V>(PhantomData<(P, V)>);

impl<P: Place, V: Place> Step for Own<P, V> {
    #[inline(always)]
    fn run<N: Next>(r: Registers) -> Exit {
        let Some(table) = known_table::<P>(r) else { return r.detour::<N>(learn) };
        let slot = table.field(SlotOffset(r.ip.c));
        if slot.is_nil() {
            return r.divert::<Unset<P, V>, N>();
        }
        let value = V::slot(r, r.ip.b).get();
        slot.set(value);
        stored::<N>(r, table, value)
    }
}

/// The table has the site's layout, and the field holds nil.
struct Unset<P, V>(PhantomData<(P, V)>);

impl<P: Place, V: Place> Step for Unset<P, V> {
    #[inline(always)]
    fn run<N: Next>(r: Registers) -> Exit {
        let table =
            known_table::<P>(r).filter(|it| it.shape().is_some() && !it.has(Flags::WATCHED));
        let Some(mut table) = table else { return r.divert::<Varied<P, V>, N>() };
        if !is_known_absent(table.metatable, Event::NewIndex) {
            return r.divert::<Guarded<P, KeyName, V>, N>();
        }
        let value = V::slot(r, r.ip.b).get();
        table.field(SlotOffset(r.ip.c)).set(value);
        table.absent_events = 0;
        stored::<N>(r, table, value)
    }
}

/// Like [`Own`], for a constructor: the table is new and shaped, and has no metatable.
pub(crate) struct Fill<V>(PhantomData<V>);

impl<V: Place> Step for Fill<V> {
    #[inline(always)]
    fn run<N: Next>(r: Registers) -> Exit {
        let Some(table) = known_table::<Register>(r)
            .filter(|table| table.is_plain() && table.metatable.is_none())
        else {
            return r.detour::<N>(learn);
        };
        table.field(SlotOffset(r.ip.c)).set(V::slot(r, r.ip.b).get());
        r.advance::<N>()
    }
}

/// The table has the layout in `x`, which lacks the field. It gets the shape in `k`, and with it
/// the field at offset `c`.
pub(crate) struct Add<V>(PhantomData<V>);

impl<V: Place> Step for Add<V> {
    #[inline(always)]
    fn run<N: Next>(r: Registers) -> Exit {
        let shape: ShapeRef = r.ip.k();
        let Some(table) = known_table::<Register>(r).filter(|table| {
            table.is_plain()
                && table.has_room_for(shape)
                && is_known_absent(table.metatable, Event::NewIndex)
        }) else {
            return r.detour::<N>(learn);
        };
        table.advance_shape(shape);
        table.field(SlotOffset(r.ip.c)).set(V::slot(r, r.ip.b).get());
        r.advance::<N>()
    }
}

/// The table has the layout in `x`, which lacks the name in `k`, and has had a `__newindex`.
pub(crate) struct Intercepted<V>(PhantomData<V>);

impl<V: Place> Step for Intercepted<V> {
    #[inline(always)]
    fn run<N: Next>(r: Registers) -> Exit {
        if known_table::<Register>(r)
            .is_some_and(|table| !is_known_absent(table.metatable, Event::NewIndex))
        {
            return Guarded::<Register, KeyName, V>::run::<N>(r);
        }
        r.detour::<N>(learn)
    }
}

/// The site has seen too many layouts to remember one. The name is in `k`.
pub(crate) struct Varied<P, V>(PhantomData<(P, V)>);

impl<P: Place, V: Place> Step for Varied<P, V> {
    #[inline(always)]
    fn run<N: Next>(r: Registers) -> Exit {
        let Some(table) = P::slot(r, r.ip.a).table() else {
            return r.divert::<Forwarded<P, KeyName, V>, N>();
        };
        let Some(slot) = table.find_short(r.ip.k()).filter(|slot| !slot.is_nil()) else {
            if !is_known_absent(table.metatable, Event::NewIndex) {
                return r.divert::<Guarded<P, KeyName, V>, N>();
            }
            return r.divert::<NewName<P, V>, N>();
        };
        let value = V::slot(r, r.ip.b).get();
        slot.set(value);
        stored::<N>(r, table, value)
    }
}

/// A store under a name that has no value in the table, or under `__index`, which can change a
/// remembered chain even if it has one.
pub(crate) struct NewName<P, V>(PhantomData<(P, V)>);

impl<P: Place, V: Place> Step for NewName<P, V> {
    #[inline(always)]
    fn run<N: Next>(mut r: Registers) -> Exit {
        let Some(table) = P::slot(r, r.ip.a).table() else { return r.detour::<N>(any) };
        let (key, value) = (r.ip.k(), V::slot(r, r.ip.b).get());
        if !is_known_absent(table.metatable, Event::NewIndex) && table.get_short(key).is_nil() {
            return r.divert::<Guarded<P, KeyName, V>, N>();
        }
        if table.set_constant(&mut r.vm.heap, key, value).is_err() {
            return r.detour::<N>(any);
        }
        r.advance::<N>()
    }
}

/// A store into a table that may have `__newindex`.
struct Guarded<P, K, V>(PhantomData<(P, K, V)>);

impl<P: Place, K: Key, V: Place> Step for Guarded<P, K, V> {
    #[inline(always)]
    fn run<N: Next>(r: Registers) -> Exit {
        let object = P::slot(r, r.ip.a);
        let Some(table) = object.table() else { return r.divert::<Forwarded<P, K, V>, N>() };
        let handler = r.vm.names.lookup(table.metatable, Event::NewIndex);
        if handler.as_closure().is_none() {
            return r.divert::<Forwarded<P, K, V>, N>();
        }
        let arguments = [table.into(), K::get(r), V::slot(r, r.ip.b).get()];
        call::metamethod::<N, 3>(r, handler, arguments, None, Route::Direct, any)
    }
}

/// A store into a userdata, or into a table whose `__newindex` is no Lua function.
struct Forwarded<P, K, V>(PhantomData<(P, K, V)>);

impl<P: Place, K: Key, V: Place> Step for Forwarded<P, K, V> {
    #[inline(always)]
    fn run<N: Next>(mut r: Registers) -> Exit {
        let object = P::slot(r, r.ip.a).get();
        let handler = r.vm.names.lookup(r.vm.heap.metatable_of(object), Event::NewIndex);
        let arguments @ [_, key, value] = [object, K::get(r), V::slot(r, r.ip.b).get()];
        if let Some(table) =
            handler.as_table().filter(|it| is_known_absent(it.metatable, Event::NewIndex))
            && let Some(key) = key.as_common_key()
            && table.set_found(&mut r.vm.heap, key, table.find_common(key), value).is_ok()
        {
            return r.advance::<N>();
        }
        call::metamethod::<N, 3>(r, handler, arguments, None, Route::Direct, any)
    }
}

/// A store under a key that names no field. Only the array part is tried inline.
pub(crate) struct Index<P, K, V>(PhantomData<(P, K, V)>);

impl<P: Place, K: Key, V: Place> Step for Index<P, K, V> {
    #[inline(always)]
    fn run<N: Next>(r: Registers) -> Exit {
        if let Some(table) = P::slot(r, r.ip.a).table()
            && let Some(key) = K::get(r).as_integer()
        {
            let slot = match table.element(key) {
                Some(slot) if table.metatable.is_none() || !slot.is_nil() => Some(slot),
                None if table.metatable.is_none() && !V::slot(r, r.ip.b).is_nil() => {
                    table.push_element(key)
                }
                _ => None,
            };
            if let Some(slot) = slot {
                let value = V::slot(r, r.ip.b).get();
                slot.set(value);
                return stored::<N>(r, table, value);
            }
        }
        r.divert::<NotElement<P, K, V>, N>()
    }
}

struct NotElement<P, K, V>(PhantomData<(P, K, V)>);

impl<P: Place, K: Key, V: Place> Step for NotElement<P, K, V> {
    #[inline(always)]
    fn run<N: Next>(r: Registers) -> Exit {
        if K::get(r).as_integer().is_none() {
            return r.detour::<N>(|vm, ip| {
                ip.learn_of_other_keys(vm);
                any(vm, ip)
            });
        }
        OtherKey::<P, K, V>::run::<N>(r)
    }
}

/// A store under a key that need not be an integer. Only a short string is tried inline.
pub(crate) struct Hashed<P, K, V>(PhantomData<(P, K, V)>);

impl<P: Place, K: Key, V: Place> Step for Hashed<P, K, V> {
    #[inline(always)]
    fn run<N: Next>(r: Registers) -> Exit {
        match P::slot(r, r.ip.a).table().zip(K::get(r).as_short_string()) {
            Some((table, key)) => replace_or_add::<P, K, V, N>(r, table, table.find_short(key)),
            None => r.divert::<OtherKey<P, K, V>, N>(),
        }
    }
}

struct OtherKey<P, K, V>(PhantomData<(P, K, V)>);

impl<P: Place, K: Key, V: Place> Step for OtherKey<P, K, V> {
    #[inline(always)]
    fn run<N: Next>(r: Registers) -> Exit {
        match P::slot(r, r.ip.a).table().zip(K::get(r).as_common_key()) {
            Some((table, key)) => replace_or_add::<P, K, V, N>(r, table, table.find_common(key)),
            None => r.detour::<N>(any),
        }
    }
}

/// Ends a store whose key has this slot in the table, or none.
#[inline(always)]
fn replace_or_add<P: Place, K: Key, V: Place, N: Next>(
    r: Registers,
    table: Gc<RawTable>,
    slot: Option<Slot>,
) -> Exit {
    match slot {
        // The key could be `__index`, which matters only to a watched table.
        Some(slot) if !slot.is_nil() && !table.has(Flags::WATCHED) => {
            let value = V::slot(r, r.ip.b).get();
            slot.set(value);
            stored::<N>(r, table, value)
        }
        _ if slot.is_none_or(Slot::is_nil)
            && !is_known_absent(table.metatable, Event::NewIndex) =>
        {
            r.divert::<Guarded<P, K, V>, N>()
        }
        _ => insert::<K, V, N>(r.ip, r.base, r.frame, r.vm, table, slot.unwrap_or(Slot::NIL)),
    }
}

/// Stores raw under a key that was found at `slot`, or not at all if that is the nil slot.
#[inline(never)]
fn insert<K: Key, V: Place, N: Next>(
    ip: Ip,
    base: Slot,
    frame: FramePtr,
    mut vm: Vm,
    table: Gc<RawTable>,
    slot: Slot,
) -> Exit {
    let r = Registers { ip, base, frame, vm };
    let Some(key) = K::get(r).as_common_key() else { return r.detour::<N>(any) };
    let (slot, value) = ((slot != Slot::NIL).then_some(slot), V::slot(r, ip.b).get());
    if table.set_found(&mut vm.heap, key, slot, value).is_err() {
        return r.detour::<N>(any);
    }
    r.advance::<N>()
}

/// Any store under any key.
pub(crate) struct Any;

impl Step for Any {
    #[inline(always)]
    fn run<N: Next>(r: Registers) -> Exit {
        r.detour::<N>(any)
    }
}

fn operands(vm: Vm, ip: Ip) -> ([RawValue; 3], meta::Key) {
    let instruction = ip.instruction(vm.frame);
    let object = match instruction.opcode() {
        OpCode::SetTabUp => vm.upvalue(instruction.a()),
        _ => vm.register(instruction.a()).get(),
    };
    let origin = match instruction.rk_b() {
        Operand::Constant(_) => meta::Key::Constant,
        Operand::Register(_) => meta::Key::Computed,
    };
    ([object, vm.operand(instruction.rk_b()), vm.operand(instruction.rk_c())], origin)
}

fn learn(vm: Vm, ip: Ip) -> Result<Transfer> {
    let ([object, key, _], _) = operands(vm, ip);
    if let Some(key) = key.as_short_string() {
        ip.learn_write(vm, object, key);
    }
    any(vm, ip)
}

fn any(vm: Vm, ip: Ip) -> Result<Transfer> {
    let (operands, origin) = operands(vm, ip);
    Ok(vm
        .write(operands, origin)?
        .map_or(Transfer::RUN, |call| vm.call_above_frame(call, None, Route::Direct)))
}
