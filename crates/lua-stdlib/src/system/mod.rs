//! What a C library gives the reference: streams, processes and the calendar.
//!
//! Nothing here knows about Lua values, and nothing outside it makes a system call except through
//! `std`. The `io`, `os` and `package` libraries are thin layers on top.

pub(crate) mod calendar;
mod device;
pub(crate) mod files;
mod numeral;
pub(crate) mod platform;
pub(crate) mod process;
pub(crate) mod standard;
pub(crate) mod stream;
pub(crate) mod strftime;

use std::io;

/// The text that C's `strerror` gives for `error`.
pub(crate) fn describe(error: &io::Error) -> String {
    let mut text = error.to_string();
    if let Some(suffix) = error.raw_os_error().and_then(|_| text.rfind(" (os error ")) {
        text.truncate(suffix);
    }
    text
}

/// The part of `bytes` that a C function sees: all before the first NUL.
pub(crate) fn c_string(bytes: &[u8]) -> &[u8] {
    memchr::memchr(0, bytes).map_or(bytes, |end| &bytes[..end])
}

/// No file name, variable name or command of this length is accepted.
const TOO_LONG: usize = 128 << 10;

/// A C string, cut where it is sure to be refused anyway: `std` copies it, and aborts if it cannot.
fn system_string(bytes: &[u8]) -> &[u8] {
    c_string(&bytes[..bytes.len().min(TOO_LONG)])
}

/// Appends to a buffer whose size a script or a file decides, so that growing it may fail.
pub(crate) fn try_append(buffer: &mut Vec<u8>, bytes: &[u8]) -> io::Result<()> {
    buffer.try_reserve(bytes.len())?;
    buffer.extend_from_slice(bytes);
    Ok(())
}
