//! The index that a table owns: entries in insertion order, chained from an array of buckets.
//!
//! One block holds a header, the entries and the buckets. An entry whose value is nil stays in its
//! chain until the block is rebuilt. Links count 8-byte words from the start of the block, so one
//! addressing mode follows them and zero can mean "none".

use crate::OutOfMemory;
use crate::raw::{Gc, RawHeap, RawString, RawValue, Slot, Tag};

const WORDS_PER_ENTRY: usize = size_of::<Entry>() / 8;
const MAX_CAPACITY: usize = 1 << 30;

/// The first entry-sized part of the block.
#[repr(C, align(8))]
struct Head {
    bucket_mask: u32,
    capacity: u32,
    /// Entries in use, live or not.
    count: u32,
    /// At least the number of live entries whose key is a positive integer.
    index_keys: u32,
    /// No entry before this one is live. It keeps `next(t)` quick while a table is being drained.
    first_live: u32,
}

/// A field. It starts like a value, so that it can be used as a [`Slot`].
#[repr(C)]
struct Entry {
    value_bits: u64,
    value_tag: Tag,
    key_tag: Tag,
    next: u32,
    key_bits: u64,
}

const _: () = assert!(size_of::<Head>() == size_of::<Entry>());

/// A pointer to an entry in use. By the raw contract it is not used once its block has moved.
#[derive(Clone, Copy)]
pub(in crate::raw) struct EntryRef(*mut Entry);

impl EntryRef {
    #[inline(always)]
    pub fn value(self) -> Slot {
        // SAFETY: an entry starts with the two fields of a value.
        unsafe { Slot::new(self.0.cast()) }
    }

    #[inline(always)]
    pub fn key(self) -> RawValue {
        // SAFETY: see the type. The two fields came from one value.
        unsafe { RawValue::from_parts((*self.0).key_tag, (*self.0).key_bits) }
    }

    /// Empties the entry for good. Its key is no longer a reference.
    #[inline(always)]
    pub fn kill(self) {
        self.value().clear();
        // SAFETY: see the type.
        unsafe { (*self.0).key_tag = Tag::DeadKey }
    }
}

/// A pointer to a dictionary's block. By the raw contract it is not used once the block has moved.
#[derive(Clone, Copy)]
pub(super) struct Dictionary {
    head: *mut Head,
    buckets: *mut u32,
}

impl Dictionary {
    /// # Safety
    /// The arguments must be what [`parts`](Self::parts) gave.
    #[inline(always)]
    pub unsafe fn from_parts(block: *mut u8, buckets: *mut u32) -> Dictionary {
        Dictionary { head: block.cast(), buckets }
    }

    pub fn parts(self) -> (*mut u8, *mut u32) {
        (self.head.cast(), self.buckets)
    }

    /// An empty dictionary with room for at least `keys` entries.
    pub fn new(heap: &mut RawHeap, keys: usize) -> Result<Dictionary, OutOfMemory> {
        let capacity = Dictionary::capacity_for(keys)?;
        let block = heap.allocate_block(block_size(capacity))?;
        // SAFETY: the block is of the size for that capacity.
        Ok(unsafe { Dictionary::format(block, capacity) })
    }

    pub fn capacity_for(keys: usize) -> Result<usize, OutOfMemory> {
        if keys > MAX_CAPACITY { Err(OutOfMemory) } else { Ok(keys.next_power_of_two().max(2)) }
    }

    /// # Safety
    /// `block` must have the size for `capacity`, a power of two.
    unsafe fn format(block: *mut u8, capacity: usize) -> Dictionary {
        let head = Head {
            bucket_mask: bucket_count(capacity) as u32 - 1,
            capacity: capacity as u32,
            count: 0,
            index_keys: 0,
            first_live: 0,
        };
        // SAFETY: the header and the buckets lie inside the block.
        unsafe {
            block.cast::<Head>().write(head);
            let buckets = block.cast::<Entry>().add(capacity + 1).cast::<u32>();
            buckets.write_bytes(0, bucket_count(capacity));
            Dictionary { head: block.cast(), buckets }
        }
    }

    /// Drops the dead entries and gives the block a capacity that is no smaller than it has.
    pub fn repack(self, heap: &mut RawHeap, capacity: usize) -> Result<Dictionary, OutOfMemory> {
        let (mut block, count) = (self.head.cast::<u8>(), self.count());
        // SAFETY: the block has this size, and the caller replaces its pointer to it. Formatting
        // leaves the old entries alone, and each is read before its place is written.
        unsafe {
            if capacity != self.capacity() {
                let used = (count + 1) * size_of::<Entry>();
                block = heap.resize_block(block, self.size(), block_size(capacity), used)?;
            }
            let packed = Dictionary::format(block, capacity);
            for entry in (0..count).map(|index| packed.entry(index)) {
                if !entry.value().is_nil() {
                    packed.push(entry.key(), entry.value().get());
                }
            }
            Ok(packed)
        }
    }

    #[inline(always)]
    fn head(&self) -> &Head {
        // SAFETY: see the type.
        unsafe { &*self.head }
    }

    #[inline(always)]
    pub fn capacity(self) -> usize {
        self.head().capacity as usize
    }

    #[inline(always)]
    pub fn count(self) -> usize {
        self.head().count as usize
    }

    #[inline(always)]
    pub fn is_full(self) -> bool {
        self.head().count == self.head().capacity
    }

    #[inline(always)]
    pub fn may_have_index_keys(self) -> bool {
        self.head().index_keys != 0
    }

    #[inline(always)]
    pub fn first_live(self) -> usize {
        self.head().first_live as usize
    }

    #[inline(always)]
    pub fn set_first_live(self, index: usize) {
        // SAFETY: see the type.
        unsafe { (*self.head).first_live = index as u32 }
    }

    pub fn size(self) -> usize {
        block_size(self.capacity())
    }

    /// An entry, whose index must be below the capacity.
    #[inline(always)]
    pub fn entry(self, index: usize) -> EntryRef {
        crate::checked_assert!(index < self.capacity());
        EntryRef(self.head.cast::<Entry>().wrapping_add(index + 1))
    }

    #[inline(always)]
    pub fn entries(self) -> impl Iterator<Item = EntryRef> {
        (0..self.count()).map(move |index| self.entry(index))
    }

    /// The index of the entry that holds `slot`.
    #[inline(always)]
    pub fn index_of(self, slot: Slot) -> usize {
        (slot.as_ptr() as usize - self.head as usize) / size_of::<Entry>() - 1
    }

    /// Adds an entry for a normalized key that has none. The dictionary must not be full.
    #[inline(always)]
    pub fn push(self, key: RawValue, value: RawValue) {
        let index = self.count();
        let hash = self.hash(key);
        // SAFETY: the entry is within the capacity and the bucket within the mask.
        unsafe {
            let bucket = self.buckets.add((hash & self.head().bucket_mask) as usize);
            self.entry(index).0.write(Entry {
                value_bits: value.bits(),
                value_tag: value.tag(),
                key_tag: key.tag(),
                next: bucket.replace(((index + 1) * WORDS_PER_ENTRY) as u32),
                key_bits: key.bits(),
            });
            (*self.head).count += 1;
            (*self.head).index_keys += u32::from(key.as_integer().is_some_and(|key| key > 0));
        }
    }

    /// The newest entry in the chain of `hash` that `matches`.
    #[inline(always)]
    fn search(self, hash: u32, matches: impl Fn(RawValue) -> bool) -> Option<Slot> {
        // SAFETY: the bucket is within the mask, and links lead to entries in use.
        unsafe {
            let mut link = *self.buckets.add((hash & self.head().bucket_mask) as usize);
            while link != 0 {
                let entry = EntryRef(self.head.cast::<u64>().add(link as usize).cast());
                if matches(entry.key()) {
                    return Some(entry.value());
                }
                link = (*entry.0).next;
            }
            None
        }
    }

    #[inline(always)]
    pub fn find_short(self, key: Gc<RawString>) -> Option<Slot> {
        let bits = key.address() as u64;
        self.search(key.short_hash(), |other| {
            other.bits() == bits && other.tag() == Tag::ShortString
        })
    }

    #[inline(always)]
    pub fn find_integer(self, key: i64) -> Option<Slot> {
        self.find_by_bits(RawValue::integer(key))
    }

    /// Finds a normalized key that is not a string.
    #[inline(always)]
    pub fn find_by_bits(self, key: RawValue) -> Option<Slot> {
        self.search(self.hash_bits(key.bits()), |other| {
            other.bits() == key.bits() && other.tag() == key.tag()
        })
    }

    /// Finds any normalized key.
    pub fn find(self, key: RawValue) -> Option<Slot> {
        if key.is_string() {
            self.search(self.hash(key), |other| other.tag() == key.tag() && other.raw_equals(key))
        } else {
            self.find_by_bits(key)
        }
    }

    /// Finds the entry that an object was the key of, before the collector emptied it.
    pub fn find_dead(self, key: RawValue) -> Option<Slot> {
        key.as_object()?;
        self.search(self.hash(key), |other| {
            other.tag() == Tag::DeadKey && other.bits() == key.bits()
        })
    }
}

/// Spare buckets shorten the chains. Very large tables do without, as they are bound by memory.
fn bucket_count(capacity: usize) -> usize {
    if capacity <= 1 << 18 { capacity * 2 } else { capacity }
}

fn block_size(capacity: usize) -> usize {
    (capacity + 1) * size_of::<Entry>() + bucket_count(capacity) * size_of::<u32>()
}

impl Dictionary {
    #[inline(always)]
    fn hash(self, key: RawValue) -> u32 {
        match key.as_string() {
            Some(string) if key.tag() == Tag::ShortString => string.short_hash(),
            Some(string) => string.long_hash(),
            None => self.hash_bits(key.bits()),
        }
    }

    /// Keys that differ only within the bucket mask never collide, and neighbours get neighbouring
    /// buckets, which keeps runs of integers in the cache. The other bits choose where the run
    /// starts. They are mixed twice, because after one multiplication some strides still pile up.
    #[inline(always)]
    fn hash_bits(self, bits: u64) -> u32 {
        const MULTIPLIER: u64 = 0x9E37_79B9_7F4A_7C15;
        let once = (bits | u64::from(self.head().bucket_mask)).wrapping_mul(MULTIPLIER);
        let start = (once ^ (once >> 32)).wrapping_mul(MULTIPLIER) >> 32;
        start.wrapping_add(bits) as u32
    }
}
