//! Runs shell commands, for `os.execute` and `io.popen`.
//!
//! All output is flushed before a command starts, so that it sees the files as the script has
//! written them and its own output comes after the script's.

use std::io;
use std::process::{Command, ExitStatus, Stdio};
use std::sync::atomic::{AtomicUsize, Ordering};

use super::files::{self, Handle};
use super::stream::Access;
use super::{TOO_LONG, platform, system_string};

static COMMANDS_AWAITED: AtomicUsize = AtomicUsize::new(0);

/// How a process ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Ending {
    Exit(i32),
    Signal(i32),
}

impl From<ExitStatus> for Ending {
    fn from(status: ExitStatus) -> Ending {
        match platform::killing_signal(status) {
            Some(signal) => Ending::Signal(signal),
            None => Ending::Exit(status.code().unwrap_or(-1)),
        }
    }
}

/// Runs `command` to its end.
#[doc(alias = "system")]
pub(crate) fn execute(command: &[u8]) -> io::Result<Ending> {
    COMMANDS_AWAITED.fetch_add(1, Ordering::Relaxed);
    let status = shell(command).and_then(|mut shell| shell.status());
    COMMANDS_AWAITED.fetch_sub(1, Ordering::Relaxed);
    status.map(Ending::from)
}

/// Whether `os.execute` is waiting, so that Ctrl-C is meant for its command. Safe in a signal handler.
pub fn is_awaiting_command() -> bool {
    COMMANDS_AWAITED.load(Ordering::Relaxed) > 0
}

/// Starts `command` with a pipe from its output, or else to its input.
#[doc(alias = "popen")]
pub(crate) fn open_pipe(command: &[u8], access: Access) -> io::Result<Handle> {
    let mut shell = shell(command)?;
    let mut child = match access {
        Access::Read => shell.stdout(Stdio::piped()).spawn()?,
        Access::Write | Access::Both => shell.stdin(Stdio::piped()).spawn()?,
    };
    let pipe = platform::take_pipe(&mut child).ok_or_else(platform::bad_descriptor)?;
    let handle = Handle::from_file(pipe, access);
    handle.lock().child = Some(child);
    Ok(handle)
}

fn shell(command: &[u8]) -> io::Result<Command> {
    if system_string(command).len() == TOO_LONG {
        return Err(io::Error::new(io::ErrorKind::ArgumentListTooLong, "Argument list too long"));
    }
    files::flush_all();
    let [program, flag] = platform::SHELL;
    let mut shell = Command::new(program);
    // The shell begins its messages with this name.
    #[cfg(unix)]
    std::os::unix::process::CommandExt::arg0(&mut shell, "sh");
    shell.arg(flag).arg(platform::os_string(command));
    Ok(shell)
}
