//! The three standard streams, which all states of a process share.
//!
//! Inside a host, output goes straight to `std`'s stream: it then keeps its place among the host's
//! own lines, and `std` flushes it at exit. A program that only runs Lua calls [`claim_output`] and
//! gets C's buffering instead.
//!
//! The reference flushes after each `print`, and programs that talk through pipes rely on it. A
//! system call for each line is also most of the cost of printing. So once a script has printed many
//! lines to a claimed output, a flush is only promised, and a thread keeps the promise a moment
//! later. Anything that could reveal the delay sooner (another write, reading input, starting a
//! process, exiting) keeps it first.

use std::borrow::Cow;
use std::io::{self, IsTerminal};
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};
use std::sync::{Mutex, MutexGuard, OnceLock};
use std::thread::{self, Thread};
use std::time::Duration;

use super::device::Device;
use super::files::{self, lock};
use super::stream::{Access, Buffering, Newline, Stream};

/// How many lines are flushed one by one before a thread is worth starting.
const EAGER_LINES: usize = 256;
/// How long a printed line may wait for others to join it.
const DELAY: Duration = Duration::from_millis(2);

static INPUT: Mutex<Stream> =
    Mutex::new(Stream::new(Device::Standard(Standard::Input), Access::Read, Buffering::Full));
static OUTPUT: Mutex<Stream> =
    Mutex::new(Stream::new(Device::HostOutput, Access::Write, Buffering::None));
static ERROR: Mutex<Stream> =
    Mutex::new(Stream::new(Device::Standard(Standard::Error), Access::Write, Buffering::None));

static AT_EXIT: OnceLock<fn()> = OnceLock::new();

/// Whether `OUTPUT` holds a printed line. It changes only under that stream's lock.
static FLUSH_IS_PROMISED: AtomicBool = AtomicBool::new(false);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Standard {
    Input,
    Output,
    Error,
}

impl Standard {
    #[inline]
    pub(crate) fn lock(self) -> MutexGuard<'static, Stream> {
        lock(match self {
            Standard::Input => &INPUT,
            Standard::Output => &OUTPUT,
            Standard::Error => &ERROR,
        })
    }
}

/// Buffers standard output as C does. The caller must end the process through [`exit`].
pub fn claim_output() {
    let buffering = if io::stdout().is_terminal() { Buffering::Line } else { Buffering::Full };
    let mut output = Standard::Output.lock();
    output.device = Device::Standard(Standard::Output);
    output.buffering = buffering;
}

/// Has [`exit`], and so `os.exit`, call `action`. Only the first such request counts.
pub fn at_exit(action: fn()) {
    AT_EXIT.get_or_init(|| action);
}

/// Ends the process, after flushing every stream and giving back any input that was read ahead.
pub fn exit(code: i32) -> ! {
    files::flush_all();
    if let Some(action) = AT_EXIT.get() {
        action();
    }
    if let Ok(mut input) = INPUT.try_lock() {
        let _ = input.flush();
    }
    std::process::exit(code)
}

/// Hands on what standard output holds. What it refuses is left for the script's own `flush` to report.
pub fn flush_output() {
    let mut output = Standard::Output.lock();
    FLUSH_IS_PROMISED.store(false, Ordering::Relaxed);
    let _ = output.try_drain();
}

/// Keeps the promise to flush, if there is one.
pub(crate) fn deliver_printed_lines() {
    if FLUSH_IS_PROMISED.load(Ordering::Relaxed) {
        flush_output();
    }
}

/// The next line of standard input, without its newline.
pub fn read_input_line() -> io::Result<Option<Vec<u8>>> {
    Ok(Standard::Input.lock().read_line(Newline::Drop, usize::MAX)?.map(Cow::into_owned))
}

/// Writes a prompt or a banner, and flushes it.
pub fn write_output(bytes: &[u8]) {
    let mut output = Standard::Output.lock();
    let _ = output.write(bytes).and_then(|()| output.flush());
}

/// Writes to standard error, where a failure has nowhere to be reported.
pub fn write_error(bytes: &[u8]) {
    let mut error = Standard::Error.lock();
    let _ = error.write(bytes).and_then(|()| error.flush());
}

impl Stream {
    /// Ends a line of `print`, which ignores failures, and sees that it is delivered.
    pub(crate) fn end_printed_line(&mut self) {
        let _ = self.write(b"\n");
        let is_claimed = matches!(self.device, Device::Standard(Standard::Output));
        if !(is_claimed && self.buffering == Buffering::Full && promise_flush()) {
            let _ = self.flush();
        }
    }
}

/// Arranges for standard output to be flushed soon, or returns false.
fn promise_flush() -> bool {
    static LINES: AtomicUsize = AtomicUsize::new(0);
    static FLUSHER: OnceLock<Option<Thread>> = OnceLock::new();

    if FLUSH_IS_PROMISED.load(Ordering::Relaxed) {
        return true;
    }
    if LINES.fetch_add(1, Ordering::Relaxed) < EAGER_LINES {
        return false;
    }
    let Some(flusher) = FLUSHER.get_or_init(start_flusher) else { return false };
    FLUSH_IS_PROMISED.store(true, Ordering::Relaxed);
    flusher.unpark();
    true
}

fn start_flusher() -> Option<Thread> {
    let flusher = thread::Builder::new().stack_size(64 << 10).spawn(|| {
        loop {
            thread::park();
            thread::sleep(DELAY);
            deliver_printed_lines();
        }
    });
    flusher.ok().map(|handle| handle.thread().clone())
}
