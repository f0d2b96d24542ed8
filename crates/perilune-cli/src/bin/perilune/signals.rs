//! Start-up, Ctrl-C and broken pipes, as a C program meets them.
//!
//! This is the program's only `unsafe` code. No safe crate can handle either signal: one needs a handler that
//! does not restart system calls, so that Ctrl-C reaches a script waiting for input; the other needs a
//! look at `SIGPIPE` before Rust's runtime ignores it.

#![allow(unsafe_code)]

use std::sync::atomic::{AtomicBool, Ordering};

static IS_INTERRUPTED: AtomicBool = AtomicBool::new(false);

/// While this exists, a first Ctrl-C is noted for [`is_interrupted`], and a second ends the process.
pub struct InterruptGuard(());

impl InterruptGuard {
    pub fn new() -> InterruptGuard {
        clear_interrupt();
        #[cfg(unix)]
        unix::set_action(
            libc::SIGINT,
            unix::note_interrupt as extern "C" fn(_) as libc::sighandler_t,
        );
        InterruptGuard(())
    }
}

impl Drop for InterruptGuard {
    fn drop(&mut self) {
        #[cfg(unix)]
        unix::set_action(libc::SIGINT, libc::SIG_DFL);
        clear_interrupt();
    }
}

#[inline]
pub fn is_interrupted() -> bool {
    IS_INTERRUPTED.load(Ordering::Relaxed)
}

pub fn clear_interrupt() {
    IS_INTERRUPTED.store(false, Ordering::Relaxed);
}

/// Has a write to a closed pipe end the process quietly, unless our parent asked for an error instead.
pub fn restore_broken_pipe() {
    #[cfg(unix)]
    if !unix::WAS_BROKEN_PIPE_IGNORED.load(Ordering::Relaxed) {
        unix::set_action(libc::SIGPIPE, libc::SIG_DFL);
    }
}

/// The entry point. Rust's own would read `/proc/self/maps` and set up handlers for stack overflow,
/// which takes a tenth of the time of a short run. With glibc, nothing else depends on it.
// SAFETY: the crate has `no_main` under the same condition, so this is the only symbol of its name.
#[cfg(all(target_os = "linux", target_env = "gnu", not(test)))]
#[unsafe(export_name = "main")]
extern "C" fn start(_: libc::c_int, _: *const *const libc::c_char) -> libc::c_int {
    crate::main();
    0
}

#[cfg(unix)]
mod unix {
    use std::sync::atomic::{AtomicBool, Ordering};
    use std::{mem, ptr};

    use libc::{c_int, sighandler_t};

    pub static WAS_BROKEN_PIPE_IGNORED: AtomicBool = AtomicBool::new(false);

    // SAFETY: the loader calls each entry of these sections before `main`, with arguments that a C
    // function may ignore. This one needs nothing of Rust's runtime.
    #[used]
    #[cfg_attr(target_vendor = "apple", unsafe(link_section = "__DATA,__mod_init_func"))]
    #[cfg_attr(not(target_vendor = "apple"), unsafe(link_section = ".init_array"))]
    static BEFORE_MAIN: extern "C" fn() = note_broken_pipe_action;

    extern "C" fn note_broken_pipe_action() {
        // SAFETY: all zeroes is a valid `sigaction`, and with no new action the call only fills it in.
        let action = unsafe {
            let mut action: libc::sigaction = mem::zeroed();
            libc::sigaction(libc::SIGPIPE, ptr::null(), &mut action);
            action
        };
        WAS_BROKEN_PIPE_IGNORED.store(action.sa_sigaction == libc::SIG_IGN, Ordering::Relaxed);
    }

    pub extern "C" fn note_interrupt(signal: c_int) {
        // During `os.execute` the key is for the command, and the script learns of it from the result.
        if !lua_stdlib::raw::is_awaiting_command() {
            set_action(signal, libc::SIG_DFL);
            super::IS_INTERRUPTED.store(true, Ordering::Relaxed);
        }
    }

    pub fn set_action(signal: c_int, handler: sighandler_t) {
        // SAFETY: all zeroes is an action with no flags and an empty mask. The handler is the default
        // or `note_interrupt`, which uses only atomics and `sigaction`, all safe in a handler.
        unsafe {
            let mut action: libc::sigaction = mem::zeroed();
            action.sa_sigaction = handler;
            libc::sigaction(signal, &action, ptr::null_mut());
        }
    }
}
