//! How a table constructor learns to make its table in one allocation.
//!
//! The first run reads the constant keys from the instructions that follow, and the table starts
//! with their shape. The next few runs look at what became of the table that the site made last, and
//! leave room for the fields and elements that the program went on to add.

use super::{Ip, Kind};
use crate::Result;
use crate::machine::Vm;
use lua_bytecode::{OpCode, Operand, decode_table_size};
use lua_object::raw::{Gc, Proto, RawTable, Shape, ShapeRef, TablePlan};

const LEARNING_RUNS: u8 = 24;

/// The most elements that a site leaves room for without being told to.
const MAX_GUESSED_ELEMENTS: usize = 8;

/// How many instructions of one constructor are searched for keys.
const MAX_SCAN: usize = 4096;

/// The `x` of a constructor whose table does not fit in one cell. With no `keys`, it has the shape.
#[derive(Clone, Copy)]
struct LargeTable {
    elements: u32,
    keys: u32,
}

/// The table that a few sites made last, with the count of collections then. It does not keep them
/// alive, so each is valid only while the count is the same.
#[derive(Default)]
pub(crate) struct TableSamples([Option<(Ip, Gc<RawTable>, u64)>; 32]);

impl Ip {
    /// Makes the table of a constructor of any kind.
    pub fn construct(mut self, mut vm: Vm) -> Result<Gc<RawTable>> {
        let proto = vm.frame.closure().proto;
        if self.kind == Kind::NewTableLearning && self.misses == 0 {
            self.plan(vm, proto)?;
            self.misses = 1;
        }
        let shape = self.k::<ShapeRef>();
        if self.kind == Kind::NewTableLarge {
            let LargeTable { elements, keys } = self.x();
            return Ok(match keys {
                0 => vm.heap.new_shaped_table(shape, 0, elements as usize)?,
                _ => vm.heap.new_table(elements as usize, keys as usize)?,
            });
        }
        let place = self.code() as usize / size_of::<super::Op>() % vm.samples.0.len();
        let mut plan = self.x::<TablePlan>();
        if self.kind == Kind::NewTable {
            return Ok(vm.heap.new_shaped_table(shape, plan.fields(), plan.elements())?);
        }
        if let Some((site, last, collections)) = vm.samples.0[place]
            && site == self
            && collections == vm.heap.collections()
        {
            let fields = last.shape().map_or(0, ShapeRef::count).max(plan.fields());
            let elements = Some(last.elements().1).filter(|&length| length <= MAX_GUESSED_ELEMENTS);
            plan = TablePlan::new(shape, fields, elements.unwrap_or(0).max(plan.elements()))
                .unwrap_or(plan);
            self.set_x(plan);
        }
        let table = vm.heap.new_shaped_table(shape, plan.fields(), plan.elements())?;
        vm.samples.0[place] = Some((self, table, vm.heap.collections()));
        self.misses += 1;
        if self.misses > LEARNING_RUNS {
            self.become_kind(proto, Kind::NewTable);
        }
        Ok(table)
    }

    fn plan(mut self, vm: Vm, proto: Gc<Proto>) -> Result<()> {
        let pc = self.pc(proto);
        let instruction = proto.bytecode.code[pc];
        // No constructor has more items than its function has instructions, whatever it claims.
        let size = |field| {
            decode_table_size(field).min(proto.bytecode.code.len().try_into().unwrap_or(u32::MAX))
        };
        let (elements, keys) = (size(instruction.b()), size(instruction.c()));
        let shape = shape_of_constructor(vm, proto, pc, keys as usize);
        let start = shape.unwrap_or(vm.heap.empty_shape());
        proto.hold_shape(start)?;
        self.set_k(start);
        match shape.and_then(|shape| TablePlan::new(shape, 0, elements as usize)) {
            Some(plan) => self.set_x(plan),
            None => {
                self.set_x(LargeTable { elements, keys: if shape.is_some() { 0 } else { keys } });
                self.become_kind(proto, Kind::NewTableLarge);
            }
        }
        Ok(())
    }
}

/// The shape of the constructor at `pc`, which has up to `keys` keys, if they are all names.
fn shape_of_constructor(mut vm: Vm, proto: Gc<Proto>, pc: usize, keys: usize) -> Option<ShapeRef> {
    if keys > Shape::MAX_KEYS {
        return None;
    }
    let code = &proto.bytecode.code;
    let table = code[pc].a();
    // A count above 15 is rounded up, so the search also ends where the register is used afresh.
    let stores = code[pc + 1..]
        .iter()
        .take(if keys == 0 { 0 } else { MAX_SCAN })
        .take_while(|it| {
            !(matches!(it.opcode(), OpCode::NewTable | OpCode::Return) && it.a() <= table)
        })
        .filter(|it| it.opcode() == OpCode::SetTable && it.a() == table);
    let mut shape = vm.heap.empty_shape();
    for store in stores.take(keys) {
        let Operand::Constant(index) = store.rk_b() else { return None };
        let key = proto.constants[usize::from(index)].as_short_string()?;
        if shape.find(key).is_none() {
            shape = vm.heap.extend_shape(shape, key)?;
        }
    }
    Some(shape)
}
