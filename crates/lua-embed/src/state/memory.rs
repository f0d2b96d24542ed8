//! The memory limit and the collector.

use std::ffi::c_int;

use lua_vm::CollectorMode;

use crate::{Lua, Result};

/// A mode of the collector, with settings for it.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum GcMode {
    /// Only whole-heap cycles clear weak references and call finalizers.
    Incremental(GcIncParams),
    /// Collections of young objects do so too.
    Generational(GcGenParams),
}

macro_rules! parameters {
    ($(#[$doc:meta])* $type:ident { $($(#[$field_doc:meta])* $field:ident,)* }) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, Default)]
        #[non_exhaustive]
        pub struct $type {
            $($(#[$field_doc])* pub $field: Option<c_int>,)*
        }

        impl $type {$(
            /// Sets the field of this name.
            #[must_use]
            pub fn $field(self, v: c_int) -> $type {
                $type { $field: Some(v), ..self }
            }
        )*}
    };
}

parameters! {
    /// Settings for [`GcMode::Incremental`]. `None` leaves one as it is.
    GcIncParams {
        /// How large the heap may grow before a cycle starts, in percent of what the last one left.
        pause,
        /// How much each step does, in percent of the default.
        step_multiplier,
        /// Has no effect: the collector sizes its own steps.
        step_size,
    }
}

parameters! {
    /// mlua's settings for [`GcMode::Generational`]. The collector paces that mode by itself.
    GcGenParams {
        /// Has no effect.
        minor_multiplier,
        /// Has no effect.
        minor_to_major,
    }
}

impl Lua {
    /// The bytes that the state is using, garbage included.
    pub fn used_memory(&self) -> usize {
        self.link().with_heap(|heap| heap.used_memory()).unwrap_or(0)
    }

    /// Sets the [memory limit](crate::Limits::memory), and gives the last one. Zero means none.
    pub fn set_memory_limit(&self, limit: usize) -> Result<usize> {
        self.link().visit(|stack| {
            let old = stack.memory_limit().unwrap_or(0);
            stack.set_memory_limit((limit > 0).then_some(limit));
            Ok(old)
        })
    }

    /// Whether allocation leads to collections.
    pub fn gc_is_running(&self) -> bool {
        self.link().insist(|stack| Ok(stack.is_collector_running()))
    }

    /// Stops the collections that allocation leads to.
    pub fn gc_stop(&self) {
        self.link().with_heap(|heap| heap.set_collector_running(false));
    }

    /// Undoes [`gc_stop`](Self::gc_stop).
    pub fn gc_restart(&self) {
        self.link().with_heap(|heap| heap.set_collector_running(true));
    }

    /// Frees everything that is unreachable. An object with a finalizer takes two calls.
    pub fn gc_collect(&self) -> Result<()> {
        self.link().visit(|stack| {
            stack.begin_collection();
            let result = stack.collect();
            stack.check(result)
        })
    }

    /// Does one step of collecting, and says whether that ended a collection.
    pub fn gc_step(&self) -> Result<bool> {
        self.link().visit(|stack| {
            stack.begin_collection();
            let result = stack.collect_step(0);
            stack.check(result)
        })
    }

    /// Sets the collector's mode, and gives the last one without its settings.
    pub fn gc_set_mode(&self, mode: GcMode) -> GcMode {
        self.link().insist(|stack| {
            let old = match stack.collector_mode() {
                CollectorMode::Generational => GcMode::Generational(GcGenParams::default()),
                _ => GcMode::Incremental(GcIncParams::default()),
            };
            match mode {
                GcMode::Generational(_) => stack.set_collector_mode(CollectorMode::Generational),
                GcMode::Incremental(settings) => {
                    stack.set_collector_mode(CollectorMode::Incremental);
                    if let Some(percent) = settings.pause {
                        stack.set_collector_pause(percent.max(0) as u32);
                    }
                    if let Some(percent) = settings.step_multiplier {
                        stack.set_collector_speed(percent.max(1) as u32);
                    }
                }
            }
            Ok(old)
        })
    }
}
