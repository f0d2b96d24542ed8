//! Shapes: key indexes shared by the tables that were given the same string keys in the same
//! order.
//!
//! Shapes form a tree in which each child adds one key to its parent. A shape never changes, so its
//! [`Layout`] proves both where a key is and that a key is absent. Shapes live outside the paged
//! heap; a whole-heap cycle frees those that no table or call site uses.

use super::{Flags, Gc, RawHeap, RawString, try_box};
use crate::OutOfMemory;
use foldhash::fast::FixedState;
use hashbrown::HashMap;
use std::ops::{Deref, DerefMut};
use std::ptr::NonNull;

/// At most a quarter of these are used, so that most searches end at their first probe.
const BUCKETS: usize = 128;

/// Beyond this many shapes in a heap, tables own their index instead.
const MAX_SHAPES: usize = 8192;

/// How many shapes may exist before a computed key stops making new ones: for a key that some
/// program spells out, which suggests a record, and for any other, which suggests a map.
const MAX_SHAPES_FOR_NAMES: usize = 2048;
const MAX_SHAPES_FOR_DATA: usize = 256;

/// Likewise, how many children the parent may have.
const MAX_COMPUTED_CHILDREN: u16 = 16;

/// A number that stands for one arrangement of keys in slots, and is never used for another.
///
/// A shape has one. A dictionary gets one when a site wants to remember a slot in it, and keeps it
/// until its entries move; adding a key does not change it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(transparent)]
pub struct Layout(u32);

impl Layout {
    /// No table has this layout.
    pub const NONE: Layout = Layout(0);
    /// The layout of every dictionary that no site remembers.
    pub(super) const ANONYMOUS: Layout = Layout(1);

    #[inline(always)]
    pub const fn number(self) -> u32 {
        self.0
    }
}

#[repr(C)]
pub struct Shape {
    pub layout: Layout,
    count: u8,
    /// Whether the current whole-heap cycle has seen a use.
    in_use: bool,
    /// How many children were made for computed keys.
    computed_children: u16,
    parent: Option<ShapeRef>,
    /// The child that was asked for last, which spares most searches of the transition table.
    recent_child: Option<ShapeRef>,
    /// Open addressing with linear probing. Each bucket is an index into `keys`.
    buckets: [u8; BUCKETS],
    /// The key of slot `n` is at `n + 1`. The first element is what an empty bucket finds.
    keys: [Option<Gc<RawString>>; Shape::MAX_KEYS + 1],
}

impl Shape {
    pub const MAX_KEYS: usize = BUCKETS / 4;
}

/// A pointer to a shape. By the raw contract, a table or a prototype keeps the shape alive.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[repr(transparent)]
pub struct ShapeRef(NonNull<Shape>);

impl ShapeRef {
    #[inline(always)]
    pub fn count(self) -> usize {
        usize::from(self.count)
    }

    /// The key of a slot, which must be below [`count`](Self::count).
    #[inline(always)]
    pub fn key(self, slot: usize) -> Gc<RawString> {
        crate::checked_assert!(slot < self.count());
        // SAFETY: the first `count` slots have keys.
        unsafe { self.keys.get_unchecked(slot + 1).unwrap_unchecked() }
    }

    /// The slot of a short string.
    #[inline(always)]
    pub fn find(self, key: Gc<RawString>) -> Option<usize> {
        let mut bucket = key.short_hash() as usize;
        loop {
            let index = usize::from(self.buckets[bucket % BUCKETS]);
            // SAFETY: buckets hold indexes into `keys`.
            if unsafe { *self.keys.get_unchecked(index) } == Some(key) {
                return Some(index - 1);
            }
            if index == 0 {
                return None;
            }
            bucket += 1;
        }
    }

    /// Keeps the shape through the cycle that is under way, if one is.
    #[inline(always)]
    pub(super) fn keep(mut self) {
        self.in_use = true;
    }
}

impl Deref for ShapeRef {
    type Target = Shape;

    #[inline(always)]
    fn deref(&self) -> &Shape {
        // SAFETY: see the type. The reference lasts for one field access.
        unsafe { self.0.as_ref() }
    }
}

impl DerefMut for ShapeRef {
    #[inline(always)]
    fn deref_mut(&mut self) -> &mut Shape {
        // SAFETY: see the type. The reference lasts for one field access.
        unsafe { self.0.as_mut() }
    }
}

pub(super) struct Shapes {
    pub empty: ShapeRef,
    /// Every shape but the empty one, each after its parent.
    all: Vec<ShapeRef>,
    /// The child of each shape for the address of each key.
    transitions: HashMap<(ShapeRef, usize), ShapeRef, FixedState>,
    /// How many shapes computed keys have made since the last cycle, or at most how many it left.
    computed: usize,
    /// Greater than every layout in use.
    pub next_layout: u32,
}

impl Shapes {
    pub fn new() -> Result<Shapes, OutOfMemory> {
        let empty = try_box(Shape {
            layout: Layout(2),
            count: 0,
            in_use: true,
            computed_children: 0,
            parent: None,
            recent_child: None,
            buckets: [0; BUCKETS],
            keys: [None; Shape::MAX_KEYS + 1],
        })?;
        Ok(Shapes {
            empty: ShapeRef(Box::leak(empty).into()),
            all: Vec::new(),
            transitions: HashMap::default(),
            computed: 0,
            next_layout: 3,
        })
    }

    /// A layout that has never been used. Once they run out, nothing new is cached.
    pub fn new_layout(&mut self) -> Option<Layout> {
        let layout = Layout(self.next_layout);
        self.next_layout = self.next_layout.checked_add(1)?;
        Some(layout)
    }

    pub fn begin_cycle(&mut self) {
        self.all.iter_mut().for_each(|shape| shape.in_use = false);
    }
}

impl Drop for Shapes {
    fn drop(&mut self) {
        for shape in self.all.iter().chain([&self.empty]) {
            // SAFETY: each shape is a leaked box, listed once.
            drop(unsafe { Box::from_raw(shape.0.as_ptr()) });
        }
    }
}

impl RawHeap {
    #[inline(always)]
    pub fn empty_shape(&self) -> ShapeRef {
        self.shapes.empty
    }

    /// The shape that adds `key`, a short string that `parent` lacks, if there is room for one.
    #[inline]
    pub fn extend_shape(&mut self, parent: ShapeRef, key: Gc<RawString>) -> Option<ShapeRef> {
        self.existing_child(parent, key).or_else(|| self.new_shape(parent, key))
    }

    /// Like `extend_shape`, for a key that was computed. Copies and decoded records share shapes,
    /// but a table that is used as a map soon runs out of them.
    #[inline]
    pub(super) fn extend_shape_warily(
        &mut self,
        mut parent: ShapeRef,
        key: Gc<RawString>,
    ) -> Option<ShapeRef> {
        self.existing_child(parent, key).or_else(|| {
            let limit =
                if key.has(Flags::SPELLED) { MAX_SHAPES_FOR_NAMES } else { MAX_SHAPES_FOR_DATA };
            if self.shapes.computed >= limit || parent.computed_children >= MAX_COMPUTED_CHILDREN {
                return None;
            }
            self.shapes.computed += 1;
            parent.computed_children += 1;
            self.new_shape(parent, key)
        })
    }

    #[inline(always)]
    fn existing_child(&self, mut parent: ShapeRef, key: Gc<RawString>) -> Option<ShapeRef> {
        let child = match parent.recent_child {
            Some(child) if child.key(parent.count()) == key => child,
            _ => *self.shapes.transitions.get(&(parent, key.address()))?,
        };
        parent.recent_child = Some(child);
        child.keep();
        Some(child)
    }

    #[inline(never)]
    fn new_shape(&mut self, parent: ShapeRef, key: Gc<RawString>) -> Option<ShapeRef> {
        if parent.count() == Shape::MAX_KEYS || self.shapes.all.len() == MAX_SHAPES {
            return None;
        }
        self.shapes.all.try_reserve(1).ok()?;
        self.shapes.transitions.try_reserve(1).ok()?;
        let mut shape = try_box(Shape {
            layout: self.shapes.new_layout()?,
            count: parent.count + 1,
            in_use: true,
            computed_children: 0,
            parent: Some(parent),
            recent_child: None,
            buckets: parent.buckets,
            keys: parent.keys,
        })
        .ok()?;
        self.charge(size_of::<Shape>()).ok()?;
        let mut bucket = key.short_hash() as usize;
        while shape.buckets[bucket % BUCKETS] != 0 {
            bucket += 1;
        }
        shape.buckets[bucket % BUCKETS] = shape.count;
        shape.keys[usize::from(shape.count)] = Some(key);
        // Young collections do not look at shapes, so the key becomes old now.
        self.mark(key.erase());
        let shape = ShapeRef(Box::leak(shape).into());
        self.shapes.all.push(shape);
        self.shapes.transitions.insert((parent, key.address()), shape);
        Some(shape)
    }

    /// Ends a whole-heap cycle: frees the unused shapes and marks the keys of the others.
    pub(super) fn collect_shapes(&mut self) {
        let mut all = std::mem::take(&mut self.shapes.all);
        for shape in all.iter().rev().filter(|shape| shape.in_use) {
            shape.parent.into_iter().for_each(ShapeRef::keep);
        }
        all.retain(|&shape| {
            let key = shape.key(shape.count() - 1);
            let Some(parent) = shape.parent else { return true };
            if shape.in_use {
                self.mark(key.erase());
                return true;
            }
            self.shapes.transitions.remove(&(parent, key.address()));
            self.refund(size_of::<Shape>());
            // SAFETY: the shape is a leaked box. Nothing uses it, its children are unused too, and
            // the survivors forget their recent children below.
            drop(unsafe { Box::from_raw(shape.0.as_ptr()) });
            false
        });
        for shape in all.iter_mut().chain([&mut self.shapes.empty]) {
            shape.recent_child = None;
            shape.computed_children /= 2;
        }
        self.shapes.computed = self.shapes.computed.min(all.len());
        self.shapes.all = all;
    }
}
