//! What an op learns from the values it sees.
//!
//! A site that names a field starts with nothing. From its second run on it remembers one layout, and how the access
//! ended for it. After a few changes of mind it gives up and searches every time, which costs a
//! probe of the table and, for an inherited field, one of the state's cache of chains.

use super::fusion::REACH;
use super::{FieldSite, Ip, Kind, executable_of};
use crate::machine::Vm;
use crate::{Event, Type};
use lua_meta::raw::Chain;
use lua_object::raw::{Gc, Layout, Proto, RawString, RawTable, RawValue, ShapeRef, try_box};

const MAX_MISSES: u8 = 8;

/// The work within which a chain that goes stale was not worth remembering.
const SHORT_LIFE: u32 = 16;

/// The kinds that a reading site moves between.
struct Reads {
    own: Kind,
    inherited: Kind,
    varied: Kind,
}

/// The kinds that a writing site moves between. Stores through an upvalue have fewer.
struct Writes {
    own: Kind,
    fill: Kind,
    /// For a name that the layout lacks: when it is added, and when `__newindex` takes the store.
    absent: Option<[Kind; 2]>,
    varied: Kind,
}

impl Kind {
    fn reads(self) -> Option<Reads> {
        use Kind::*;
        let [own, inherited, varied] = match self {
            GetField | GetFieldInherited => [GetField, GetFieldInherited, GetFieldVaried],
            GetGlobal | GetGlobalInherited => [GetGlobal, GetGlobalInherited, GetGlobalVaried],
            Method | MethodInherited | MethodOfString => [Method, MethodInherited, MethodVaried],
            _ => return None,
        };
        Some(Reads { own, inherited, varied })
    }

    fn writes(self) -> Option<Writes> {
        use Kind::*;
        let (own, fill, absent, varied) = match self {
            SetField | FillField | AddField | SetIntercepted => {
                (SetField, FillField, Some([AddField, SetIntercepted]), SetFieldVaried)
            }
            SetFieldK | FillFieldK | AddFieldK | SetInterceptedK => {
                (SetFieldK, FillFieldK, Some([AddFieldK, SetInterceptedK]), SetFieldVariedK)
            }
            SetGlobal => (SetGlobal, SetGlobal, None, SetGlobalVaried),
            SetGlobalK => (SetGlobalK, SetGlobalK, None, SetGlobalVariedK),
            _ => return None,
        };
        Some(Writes { own, fill, absent, varied })
    }

    /// The kind that does the same arithmetic, and expects the other kind of number.
    fn twin(self) -> Option<Kind> {
        use Kind::*;
        const TWINS: [[Kind; 2]; 10] = [
            [Add, AddFloats],
            [AddK, AddKFloats],
            [Sub, SubFloats],
            [KSub, KSubFloats],
            [Mul, MulFloats],
            [MulK, MulKFloats],
            [Div, DivFloats],
            [DivK, DivKFloats],
            [KDiv, KDivFloats],
            [Negate, NegateFloats],
        ];
        let pair = TWINS.into_iter().find(|pair| pair.contains(&self))?;
        pair.into_iter().find(|&kind| kind != self)
    }

    fn has_chain(self) -> bool {
        use Kind::*;
        matches!(self, GetFieldInherited | GetGlobalInherited | MethodInherited | MethodOfString)
    }
}

impl Ip {
    /// Changes the kind of an op whose operands are ready for it.
    pub(super) fn become_kind(mut self, proto: Gc<Proto>, kind: Kind) {
        if std::mem::replace(&mut self.kind, kind) == kind {
            return;
        }
        let pc = self.pc(proto);
        let nearby = pc.saturating_sub(REACH)..=pc;
        let jumps = &executable_of(proto).jumps;
        let first = jumps.partition_point(|&(target, _)| (target as usize) < *nearby.start());
        let jumps = jumps[first..].iter().take_while(|&&(target, _)| target as usize <= pc);
        let sources = jumps.map(|&(_, source)| source as usize);
        nearby.chain(sources).for_each(|pc| Ip::at(proto, pc).choose_handler());
    }

    /// Makes an arithmetic op expect the other kind of number, which it has just been given. So it
    /// comes to expect integers only if its constant is one.
    pub fn become_twin(self, vm: Vm) {
        if let Some(twin) = self.kind.twin() {
            self.become_kind(vm.frame.closure().proto, twin);
        }
    }

    /// Makes an op that tries the array part first expect any key.
    pub fn learn_of_other_keys(self, vm: Vm) {
        let kind = match self.kind {
            Kind::GetIndex => Kind::GetKeyed,
            Kind::GetUpIndex => Kind::GetUpKeyed,
            Kind::SetIndex => Kind::SetKeyed,
            Kind::SetIndexK => Kind::SetKeyedK,
            Kind::SetUpIndex => Kind::SetUpKeyed,
            Kind::SetUpIndexK => Kind::SetUpKeyedK,
            _ => return,
        };
        self.become_kind(vm.frame.closure().proto, kind);
    }

    /// Counts a miss, and says whether the site may still learn. Code that runs once never does.
    fn count_miss(mut self) -> Option<bool> {
        self.misses = self.misses.saturating_add(1);
        (self.misses > 1).then_some(self.misses <= MAX_MISSES)
    }

    /// Learns from a read of the site's key from `object`, which missed.
    pub fn learn_read(mut self, mut vm: Vm, object: RawValue) {
        let Some(kinds) = self.kind.reads() else { return };
        let (proto, key) = (vm.frame.closure().proto, self.k::<Gc<RawString>>());
        let table = object.as_table();
        let receiver = match table {
            Some(table) => (table.layout, table.metatable),
            None => (Layout::NONE, vm.heap.type_metatable(Type::String)),
        };
        // A chain that is only stale says nothing against the site, unless it hardly lasted.
        let is_renewal = self.kind.has_chain()
            && self.chain().was_made_for(receiver.0, receiver.1)
            && (vm.work_done() as u32).wrapping_sub(self.chain().born) > SHORT_LIFE;
        let Some(may_learn) = (if is_renewal { Some(true) } else { self.count_miss() }) else {
            return;
        };
        let kind = match table.map(|table| (table, table.find_short(key))) {
            _ if !may_learn => None,
            Some((table, Some(slot))) => {
                table.locate(&mut vm.heap, slot).map(|(layout, offset)| {
                    self.c = offset.0;
                    self.set_x(FieldSite { layout, constant: 0 });
                    kinds.own
                })
            }
            Some((table, None)) => table
                .shape()
                .and_then(|_| self.trace(vm, proto, receiver))
                .map(|()| kinds.inherited),
            None if object.is_string() && kinds.own == Kind::Method => {
                self.trace(vm, proto, receiver).map(|()| Kind::MethodOfString)
            }
            None => None,
        };
        self.become_kind(proto, kind.unwrap_or(kinds.varied));
    }

    /// The chain of a site whose kind has one.
    #[inline(always)]
    pub fn chain<'a>(self) -> &'a Chain {
        // SAFETY: the function owns the chain, and it is not changed during the borrow.
        unsafe { &*self.x::<*mut Chain>() }
    }

    fn trace(
        mut self,
        mut vm: Vm,
        proto: Gc<Proto>,
        (layout, metatable): (Layout, Option<Gc<RawTable>>),
    ) -> Option<()> {
        let machine = &mut *vm;
        let mut chain =
            Chain::trace(&mut machine.heap, &machine.names, layout, metatable, self.k());
        chain.born = vm.work_done() as u32;
        if self.kind.has_chain() {
            // SAFETY: the function owns the chain, and nothing borrows it.
            unsafe { self.x::<*mut Chain>().write(chain) };
            return Some(());
        }
        let chains = &mut executable_of(proto).chains;
        chains.try_reserve(1).ok()?;
        proto.charge(&mut vm.heap, size_of::<Chain>()).ok()?;
        chains.push(try_box(chain).ok()?);
        let chain: *mut Chain = &mut **chains.last_mut()?;
        self.set_x(chain);
        Some(())
    }

    /// Learns from a store under `key` into `object`, which missed and is about to be made.
    pub fn learn_write(mut self, mut vm: Vm, object: RawValue, key: Gc<RawString>) {
        let Some(kinds) = self.kind.writes() else { return };
        let table = object.as_table();
        let site = self.x::<FieldSite>();
        // The layout is the one that the site knows; the store only needed more than its fast path.
        let is_intercepted =
            |table: Gc<RawTable>| !vm.names.lookup(table.metatable, Event::NewIndex).is_nil();
        let is_intercepted = table.is_some_and(is_intercepted);
        let may_stay = |table: Gc<RawTable>| match kinds.absent {
            Some([add, _]) if self.kind == add => !is_intercepted,
            Some([_, intercepted]) if self.kind == intercepted => false,
            _ => self.kind != kinds.fill || !table.is_unobserved(),
        };
        if table.is_some_and(|table| table.layout == site.layout && may_stay(table)) {
            return;
        }
        let Some(may_learn) = self.count_miss() else { return };
        let proto = vm.frame.closure().proto;
        self.set_k(key);
        let learned = table.filter(|_| may_learn).and_then(|table| match table.find_short(key) {
            Some(slot) => {
                let fills = slot.is_nil() && table.metatable.is_none() && table.shape().is_some();
                let (layout, offset) = table.locate(&mut vm.heap, slot)?;
                self.c = offset.0;
                Some((layout, if fills && self.misses == 2 { kinds.fill } else { kinds.own }))
            }
            None => {
                let Some(([add, intercepted], shape)) = kinds.absent.zip(table.shape()) else {
                    // The field is about to exist, or a metamethod takes the store.
                    return Some((Layout::NONE, kinds.own));
                };
                if is_intercepted {
                    return Some((shape.layout, intercepted));
                }
                let extended: ShapeRef = vm.heap.extend_shape(shape, key)?;
                proto.hold_shape(extended).ok()?;
                self.c = (shape.count() * lua_object::raw::Slot::SIZE) as u16;
                self.set_k(extended);
                Some((shape.layout, add))
            }
        });
        let (layout, kind) = learned.unwrap_or((Layout::NONE, kinds.varied));
        self.set_x(FieldSite { layout, ..site });
        self.become_kind(proto, kind);
    }
}
