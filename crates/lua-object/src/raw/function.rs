//! Functions as data: prototypes, closures, upvalues and native closures.

use super::{
    Flags, Gc, Header, Kind, MAX_SHORT_LENGTH, RawHeap, RawString, RawValue, ShapeRef, Slot,
};
use crate::{OutOfMemory, checked_assert};
use foldhash::fast::FixedState;
use hashbrown::hash_map::{Entry, HashMap};
use lua_bytecode::{Constant, Prototype};
use std::any::Any;
use std::ptr::{self, NonNull};
use std::sync::Arc;

/// An executable instruction. Only the virtual machine knows what is behind such a pointer.
pub struct Code(());

/// The description of a native function. Only the virtual machine knows what is behind it.
pub struct NativeCode(());

/// A prototype that has been loaded into a heap.
#[repr(C)]
pub struct Proto {
    pub header: Header,
    /// What a new closure copies: see [`Closure`].
    pub direct_arguments: u16,
    pub frame_bytes: u16,
    pub upvalue_count: u8,
    pub parameter_count: u8,
    pub entry: *const Code,
    pub bytecode: Arc<Prototype>,
    pub constants: Vec<RawValue>,
    pub children: Vec<Gc<Proto>>,
    /// The shapes that the executable code refers to.
    shapes: Vec<ShapeRef>,
    /// What the virtual machine keeps for this function. It owns the memory at `entry`.
    pub executable: Option<Box<dyn Any>>,
    /// The closure that was made last, with the collection count then. It does not keep the closure
    /// alive, so it is valid only while the count is the same.
    pub recent_closure: Option<(Gc<Closure>, u64)>,
    /// Bytes charged for the fields above.
    pub(super) owned_bytes: usize,
}

impl Gc<Proto> {
    /// Keeps `shape` alive as long as this prototype.
    pub fn hold_shape(mut self, shape: ShapeRef) -> Result<(), OutOfMemory> {
        shape.keep();
        if self.shapes.last() != Some(&shape) {
            self.shapes.try_reserve(1)?;
            self.shapes.push(shape);
        }
        Ok(())
    }

    pub(super) fn keep_shapes(self) {
        self.shapes.iter().for_each(|shape| shape.keep());
    }

    /// Counts memory that lives as long as this prototype.
    pub fn charge(mut self, heap: &mut RawHeap, bytes: usize) -> Result<(), OutOfMemory> {
        heap.charge(bytes)?;
        self.owned_bytes += bytes;
        Ok(())
    }
}

/// A Lua function. Pointers to its upvalues follow.
///
/// It repeats what a call needs from the prototype, which saves a dependent load on every call.
#[repr(C)]
pub struct Closure {
    pub header: Header,
    /// A call with at least this many arguments can go straight to `entry`. It is
    /// [`Closure::INDIRECT`] for a vararg function and for one that has no executable code yet.
    pub direct_arguments: u16,
    pub frame_bytes: u16,
    upvalue_count: u8,
    pub entry: *const Code,
    pub proto: Gc<Proto>,
}

impl Closure {
    pub const INDIRECT: u16 = u16::MAX;

    #[inline(always)]
    const fn size(upvalue_count: u8) -> usize {
        size_of::<Closure>() + upvalue_count as usize * size_of::<Gc<Upvalue>>()
    }
}

impl Gc<Closure> {
    #[inline(always)]
    pub fn upvalue_count(self) -> usize {
        usize::from(self.upvalue_count)
    }

    /// An upvalue, whose index must be below the count.
    #[inline(always)]
    pub fn upvalue(self, index: usize) -> Gc<Upvalue> {
        checked_assert!(index < self.upvalue_count());
        // SAFETY: that many pointers follow the object.
        unsafe { self.tail::<Gc<Upvalue>>().add(index).read() }
    }

    /// Sets an upvalue, whose index must be below the count. There is no barrier.
    #[inline(always)]
    pub fn set_upvalue(self, index: usize, upvalue: Gc<Upvalue>) {
        checked_assert!(index < self.upvalue_count());
        // SAFETY: there is room for that many pointers after the object.
        unsafe { self.tail::<Gc<Upvalue>>().add(index).write(upvalue) }
    }
}

/// A variable that closures share.
#[repr(C)]
pub struct Upvalue {
    pub header: Header,
    /// A register while the variable is in scope, and `storage` afterwards.
    pub place: Slot,
    /// The value once closed. While open, the address of the thread's next open upvalue.
    storage: RawValue,
}

impl Gc<Upvalue> {
    #[inline(always)]
    pub(super) fn next_open(self) -> Option<Gc<Upvalue>> {
        let address = self.storage.bits() as usize;
        // SAFETY: an open upvalue stores the address of the next, or zero.
        (address != 0).then(|| unsafe { Gc::from_address(address) })
    }

    #[inline(always)]
    pub(super) fn set_next_open(mut self, next: Option<Gc<Upvalue>>) {
        self.storage = RawValue::light_userdata(next.map_or(0, Gc::address));
    }

    pub(super) fn closed_value(self) -> Option<RawValue> {
        ptr::eq(self.place.as_ptr(), &self.storage).then(|| self.place.get())
    }

    #[inline(always)]
    pub(super) fn close_with(mut self, value: RawValue) {
        // SAFETY: the storage lives as long as the upvalue, which never moves.
        let storage = unsafe { Slot::new(&raw mut (*self.as_ptr()).storage) };
        storage.set(value);
        self.place = storage;
    }
}

/// A native function with state: Lua values, which follow, and perhaps a Rust value.
#[repr(C)]
pub struct NativeClosure {
    pub header: Header,
    upvalue_count: u8,
    pub code: *const NativeCode,
    pub payload: Option<Box<dyn Any>>,
}

impl Gc<NativeClosure> {
    #[inline(always)]
    pub fn upvalue_count(self) -> usize {
        usize::from(self.upvalue_count)
    }

    #[inline(always)]
    pub fn upvalue(self, index: usize) -> Option<Slot> {
        // SAFETY: that many values follow the object.
        (index < self.upvalue_count()).then(|| unsafe { Slot::new(self.tail()) }.plus(index))
    }
}

impl RawHeap {
    /// Loads a verified prototype and those nested in it. The verifier bounds the recursion.
    pub fn new_proto(&mut self, bytecode: &Arc<Prototype>) -> Result<Gc<Proto>, OutOfMemory> {
        self.load_proto(bytecode, &mut HashMap::default())
    }

    /// A long literal that several functions share becomes one string, found by its address.
    fn load_proto(
        &mut self,
        bytecode: &Arc<Prototype>,
        literals: &mut HashMap<*const u8, Gc<RawString>, FixedState>,
    ) -> Result<Gc<Proto>, OutOfMemory> {
        let mut constants = Vec::new();
        constants.try_reserve_exact(bytecode.constants.len())?;
        for constant in &bytecode.constants {
            constants.push(match constant {
                Constant::Nil => RawValue::NIL,
                Constant::Boolean(value) => RawValue::boolean(*value),
                Constant::Integer(value) => RawValue::integer(*value),
                Constant::Float(value) => RawValue::float(*value),
                Constant::String(bytes) if bytes.len() <= MAX_SHORT_LENGTH => {
                    let mut name = self.new_string(bytes)?;
                    name.header.flags |= Flags::SPELLED;
                    name.into()
                }
                Constant::String(bytes) => {
                    literals.try_reserve(1).map_err(|_| OutOfMemory)?;
                    match literals.entry(bytes.as_ptr()) {
                        Entry::Occupied(entry) => (*entry.get()).into(),
                        Entry::Vacant(entry) => (*entry.insert(self.new_string(bytes)?)).into(),
                    }
                }
            });
        }
        let mut children = Vec::new();
        children.try_reserve_exact(bytecode.prototypes.len())?;
        for child in &bytecode.prototypes {
            children.push(self.load_proto(child, literals)?);
        }
        let bytes = bytecode.heap_size() + size_of_val(&*constants) + size_of_val(&*children);
        let proto = Proto {
            header: Header::new(Kind::Proto),
            direct_arguments: Closure::INDIRECT,
            frame_bytes: u16::from(bytecode.frame_size) * Slot::SIZE as u16,
            upvalue_count: bytecode.upvalues.len() as u8,
            parameter_count: bytecode.parameter_count,
            entry: ptr::null(),
            bytecode: Arc::clone(bytecode),
            constants,
            children,
            shapes: Vec::new(),
            executable: None,
            recent_closure: None,
            owned_bytes: 0,
        };
        let cell = self.allocate_cell(size_of::<Proto>())?;
        // SAFETY: the cell has room for the object.
        let proto = unsafe { Gc::emplace(cell, proto) };
        proto.charge(self, bytes)?;
        Ok(proto)
    }

    /// A closure whose upvalues must all be set before it becomes reachable.
    #[inline(always)]
    pub fn new_closure(&mut self, proto: Gc<Proto>) -> Result<Gc<Closure>, OutOfMemory> {
        let cell = self.allocate_cell(Closure::size(proto.upvalue_count))?;
        let closure = Closure {
            header: Header::new(Kind::Closure),
            direct_arguments: proto.direct_arguments,
            frame_bytes: proto.frame_bytes,
            upvalue_count: proto.upvalue_count,
            entry: proto.entry,
            proto,
        };
        // SAFETY: the cell has room for the object.
        Ok(unsafe { Gc::emplace(cell, closure) })
    }

    pub fn new_closed_upvalue(&mut self, value: RawValue) -> Result<Gc<Upvalue>, OutOfMemory> {
        let upvalue = self.new_upvalue(Slot::NULL)?;
        upvalue.close_with(value);
        Ok(upvalue)
    }

    #[inline(always)]
    pub(super) fn new_upvalue(&mut self, place: Slot) -> Result<Gc<Upvalue>, OutOfMemory> {
        let cell = self.allocate_cell(size_of::<Upvalue>())?;
        let upvalue = Upvalue { header: Header::new(Kind::Upvalue), place, storage: RawValue::NIL };
        // SAFETY: the cell has room for the object.
        Ok(unsafe { Gc::emplace(cell, upvalue) })
    }

    /// A native closure whose upvalues are nil. The payload is taken only on success.
    pub fn new_native_closure(
        &mut self,
        code: *const NativeCode,
        upvalue_count: u8,
        payload: &mut Option<Box<dyn Any>>,
    ) -> Result<Gc<NativeClosure>, OutOfMemory> {
        let size = size_of::<NativeClosure>() + usize::from(upvalue_count) * Slot::SIZE;
        let cell = match payload {
            Some(payload) => self.allocate_payload_cell(size, size_of_val(&**payload))?,
            None => self.allocate_cell(size)?,
        };
        let header = Header::new(Kind::NativeClosure);
        let closure = NativeClosure { header, upvalue_count, code, payload: payload.take() };
        // SAFETY: the cell has room for the object and its upvalues.
        let closure = unsafe { Gc::emplace(cell, closure) };
        (0..).map_while(|index| closure.upvalue(index)).for_each(|slot| slot.set(RawValue::NIL));
        Ok(closure)
    }

    /// A cell for an object that owns a Rust value, with a place among the dead payloads kept for
    /// it: a sweep must neither allocate nor run the host's destructors.
    pub(super) fn allocate_payload_cell(
        &mut self,
        size: usize,
        payload_size: usize,
    ) -> Result<NonNull<u8>, OutOfMemory> {
        self.dead_payloads.try_reserve(self.live_payloads + 1)?;
        self.charge(payload_size)?;
        let cell = self.allocate_cell(size).inspect_err(|_| self.refund(payload_size))?;
        self.live_payloads += 1;
        Ok(cell)
    }
}
