//! Opens streams, and remembers those that write.
//!
//! `os.exit` ends the process without closing any state, and a child process must see what was
//! written before it started. Both need every writing stream of the process, so there is one list of
//! them, as there is in C. The list is weak: a stream closes when its last handle goes.

use std::fs::{File, OpenOptions};
use std::io::{self, Seek, SeekFrom, Write};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError, Weak};

use super::device::Device;
use super::platform;
use super::standard::{self, Standard};
use super::stream::{Access, Buffering, Stream};

static WRITERS: Mutex<Vec<Weak<Mutex<Stream>>>> = Mutex::new(Vec::new());

/// A shared stream.
#[derive(Clone)]
pub(crate) enum Handle {
    /// One of the process's own, which no script may close.
    Standard(Standard),
    /// A host's replacement for standard output, which no script may close either.
    Redirected(Arc<Mutex<Stream>>),
    Opened(Arc<Mutex<Stream>>),
}

impl Handle {
    /// Opens a file as `fopen` does.
    pub(crate) fn open(name: &[u8], mode: Mode) -> io::Result<Handle> {
        let mut file = OpenOptions::new()
            .read(mode.access != Access::Write)
            .write(mode.access != Access::Read)
            .create(mode.start != Start::Existing)
            .truncate(mode.start == Start::Empty)
            .append(mode.start == Start::Append)
            .open(platform::os_string(name))?;
        if mode.start == Start::Append && mode.access == Access::Write {
            // This only sets what `seek` reports, so a pipe or terminal may refuse it.
            let _ = file.seek(SeekFrom::End(0));
        }
        Ok(Handle::from_file(file, mode.access))
    }

    /// Opens a file that has no name and goes when it is closed.
    pub(crate) fn temporary() -> io::Result<Handle> {
        Ok(Handle::from_file(tempfile::tempfile()?, Access::Both))
    }

    pub(crate) fn redirected(sink: Box<dyn Write + Send>) -> Handle {
        let stream = Stream::new(Device::Sink(sink), Access::Write, Buffering::None);
        Handle::Redirected(Arc::new(Mutex::new(stream)))
    }

    pub(super) fn from_file(file: File, access: Access) -> Handle {
        let is_terminal = access != Access::Read && io::IsTerminal::is_terminal(&file);
        let buffering = if is_terminal { Buffering::Line } else { Buffering::Full };
        let stream = Stream::new(Device::File(file), access, buffering);
        let is_writable = stream.is_writable();
        let stream = Arc::new(Mutex::new(stream));
        if is_writable {
            let mut writers = lock(&WRITERS);
            if writers.len() == writers.capacity() {
                writers.retain(|writer| writer.strong_count() > 0);
                // Leaving room for as many again keeps the pruning linear overall.
                let alive = writers.len();
                writers.reserve(alive);
            }
            writers.push(Arc::downgrade(&stream));
        }
        Handle::Opened(stream)
    }

    #[inline]
    pub(crate) fn lock(&self) -> MutexGuard<'_, Stream> {
        match self {
            Handle::Standard(standard) => standard.lock(),
            Handle::Redirected(stream) | Handle::Opened(stream) => lock(stream),
        }
    }
}

/// A panic in a host's sink leaves a stream consistent, so poisoning is ignored.
#[inline]
pub(super) fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Hands on all buffered output, except that of streams which other threads are using just now.
///
/// What cannot be written stays buffered, so that the script's own `flush` or `close` reports it.
pub(crate) fn flush_all() {
    let writers: Vec<_> = lock(&WRITERS).iter().filter_map(Weak::upgrade).collect();
    standard::flush_output();
    for writer in &writers {
        if let Ok(mut stream) = writer.try_lock() {
            let _ = stream.try_drain();
        }
    }
    let _ = Standard::Error.lock().try_drain();
}

/// The meaning of a mode string such as `"r+b"`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Mode {
    start: Start,
    access: Access,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Start {
    Existing,
    Empty,
    Append,
}

impl Mode {
    pub(crate) const READ: Mode = Mode { start: Start::Existing, access: Access::Read };
    pub(crate) const WRITE: Mode = Mode { start: Start::Empty, access: Access::Write };

    /// Accepts the pattern `[rwa]%+?b*`.
    pub(crate) fn parse(text: &[u8]) -> Option<Mode> {
        let (letter, rest) = text.split_first()?;
        let mode = match letter {
            b'r' => Mode::READ,
            b'w' => Mode::WRITE,
            b'a' => Mode { start: Start::Append, access: Access::Write },
            _ => return None,
        };
        let (access, rest) =
            rest.strip_prefix(b"+").map_or((mode.access, rest), |rest| (Access::Both, rest));
        rest.iter().all(|&byte| byte == b'b').then_some(Mode { access, ..mode })
    }
}
