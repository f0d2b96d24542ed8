//! Handlers that are entered with a call in hand: the function's slot and the number of arguments
//! travel in two more of the processor's registers.

use super::{Exit, Registers};
use crate::code::Ip;
use crate::machine::Vm;
use lua_object::raw::{FramePtr, Slot};

/// A handler for a [`Call`], taken apart so that it is passed in registers.
pub(crate) type Entry = fn(Ip, Slot, FramePtr, Vm, Slot, usize) -> Exit;

/// The call that the current op is making.
#[derive(Clone, Copy)]
pub(crate) struct Call {
    pub r: Registers,
    pub function: Slot,
    /// How many arguments follow the function.
    pub count: usize,
}

impl Call {
    #[inline(always)]
    pub fn pass_to(self, entry: Entry) -> Exit {
        entry(self.r.ip, self.r.base, self.r.frame, self.r.vm, self.function, self.count)
    }
}

/// The [`Entry`] that runs an inlined function of a [`Call`].
macro_rules! entry {
    ($run:expr) => {{
        use lua_object::raw::{FramePtr, Slot};
        use $crate::handlers::{Exit, Registers, entry::Call};
        use $crate::{code::Ip, machine::Vm};

        #[inline(never)]
        fn run(ip: Ip, base: Slot, frame: FramePtr, vm: Vm, function: Slot, count: usize) -> Exit {
            $run(Call { r: Registers { ip, base, frame, vm }, function, count })
        }
        run
    }};
}

pub(super) use entry;
