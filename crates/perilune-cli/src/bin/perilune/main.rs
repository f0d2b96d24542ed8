//! The `perilune` program: `lua`, with a better REPL, explained errors, a profiler and a sandbox.
//!
//! Whatever a script or a pipe can observe is the reference's. The additions show only on a
//! terminal or behind a flag, and none of them does any work until it is needed.

// With glibc the program has its own entry point: see `signals`.
#![cfg_attr(all(target_os = "linux", target_env = "gnu", not(test)), no_main)]

mod arguments;
mod chain;
mod explain;
mod help;
mod profile;
mod repl;
mod run;
mod session;
mod signals;
mod supervisor;
mod terminal;

use std::ffi::OsString;
use std::rc::Rc;

use lua_stdlib::raw;
use lua_vm::State;

use crate::arguments::Arguments;
use crate::session::Session;

fn main() {
    signals::restore_broken_pipe();
    raw::claim_output();
    let line: Vec<OsString> = std::env::args_os().collect();
    let program = line.first().filter(|name| !name.is_empty());
    let program = program.map_or(&b"perilune"[..], |name| name.as_encoded_bytes()).to_vec();
    let arguments = Arguments::parse(&line).unwrap_or_else(|(mistake, level)| {
        give_up(
            &program,
            &format!("{mistake}\n{}", help::usage(&String::from_utf8_lossy(&program), level)),
        )
    });
    if arguments.show_help {
        raw::write_output(help::HELP.as_bytes());
        raw::exit(0);
    }
    if let Err(message) = profile::start(&arguments) {
        give_up(&program, &message);
    }
    let Ok(mut state) = State::new(arguments.level) else {
        give_up(&program, "cannot create state: not enough memory")
    };
    let session = Rc::new(Session::new(program, line, arguments));
    let has_succeeded = state.enter(|cx| run::run(cx, &session));
    // The finalizers have run. Freeing the heap piece by piece would only delay the exit.
    raw::exit(i32::from(!has_succeeded))
}

fn give_up(program: &[u8], message: &str) -> ! {
    raw::write_error(&[program, b": ", message.as_bytes(), b"\n"].concat());
    raw::exit(1)
}
