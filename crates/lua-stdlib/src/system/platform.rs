//! The few things that `std` does not offer in one way on every system.
//!
//! On Unix they are exact. Elsewhere they are the nearest that `std` has.

pub use implementation::*;

#[cfg(unix)]
mod implementation {
    use std::borrow::Cow;
    use std::ffi::OsStr;
    use std::fs::File;
    use std::io::{self, SeekFrom};
    use std::os::fd::OwnedFd;
    use std::os::unix::ffi::OsStrExt;
    use std::os::unix::process::ExitStatusExt;
    use std::process::{Child, ExitStatus};
    use std::time::Duration;

    use rustix::io::Errno;
    use rustix::{fs, stdio, time};

    use crate::system::standard::Standard;
    use crate::system::system_string;

    /// The program that runs commands, and the flag that precedes one.
    pub(crate) const SHELL: [&str; 2] = ["/bin/sh", "-c"];

    /// A Lua string as a file name, command or variable name.
    pub(crate) fn os_string(bytes: &[u8]) -> Cow<'_, OsStr> {
        Cow::Borrowed(OsStr::from_bytes(system_string(bytes)))
    }

    /// The error for reading a stream that only writes, or the reverse.
    pub(crate) fn bad_descriptor() -> io::Error {
        Errno::BADF.into()
    }

    pub(crate) fn invalid_argument() -> io::Error {
        Errno::INVAL.into()
    }

    pub(crate) fn illegal_seek() -> io::Error {
        Errno::SPIPE.into()
    }

    pub(crate) fn is_out_of_descriptors(error: &io::Error) -> bool {
        matches!(Errno::from_io_error(error), Some(Errno::MFILE | Errno::NFILE))
    }

    /// Reads descriptor 0 past `std`'s buffer, which could not give back what it read ahead.
    pub(crate) fn read_input(buffer: &mut [u8]) -> io::Result<usize> {
        Ok(rustix::io::read(stdio::stdin(), buffer)?)
    }

    /// Writes descriptor 1 past `std`'s buffer, which would split every block at its last newline.
    pub(crate) fn write_output(bytes: &[u8]) -> io::Result<usize> {
        Ok(rustix::io::write(stdio::stdout(), bytes)?)
    }

    pub(crate) fn seek_standard(stream: Standard, target: SeekFrom) -> io::Result<u64> {
        let descriptor = match stream {
            Standard::Input => stdio::stdin(),
            Standard::Output => stdio::stdout(),
            Standard::Error => stdio::stderr(),
        };
        let target = match target {
            SeekFrom::Start(offset) => fs::SeekFrom::Start(offset),
            SeekFrom::Current(offset) => fs::SeekFrom::Current(offset),
            SeekFrom::End(offset) => fs::SeekFrom::End(offset),
        };
        Ok(fs::seek(descriptor, target)?)
    }

    /// Our end of the one pipe that `child` was started with.
    pub(crate) fn take_pipe(child: &mut Child) -> Option<File> {
        let pipe = child.stdin.take().map(OwnedFd::from);
        pipe.or_else(|| child.stdout.take().map(OwnedFd::from)).map(File::from)
    }

    pub(crate) fn killing_signal(status: ExitStatus) -> Option<i32> {
        status.signal()
    }

    /// The processor time that this process has used.
    pub fn processor_time() -> Duration {
        Duration::try_from(time::clock_gettime(time::ClockId::ProcessCPUTime)).unwrap_or_default()
    }
}

#[cfg(not(unix))]
mod implementation {
    use std::borrow::Cow;
    use std::ffi::OsStr;
    use std::fs::File;
    use std::io::{self, ErrorKind, Read, SeekFrom, Write};
    use std::process::{Child, ExitStatus};
    use std::sync::LazyLock;
    use std::time::{Duration, Instant};

    use crate::system::standard::Standard;
    use crate::system::system_string;

    pub(crate) const SHELL: [&str; 2] = ["cmd", "/C"];

    pub(crate) fn os_string(bytes: &[u8]) -> Cow<'_, OsStr> {
        Cow::Owned(String::from_utf8_lossy(system_string(bytes)).into_owned().into())
    }

    pub(crate) fn bad_descriptor() -> io::Error {
        io::Error::other("Bad file descriptor")
    }

    pub(crate) fn invalid_argument() -> io::Error {
        io::Error::new(ErrorKind::InvalidInput, "Invalid argument")
    }

    pub(crate) fn illegal_seek() -> io::Error {
        io::Error::new(ErrorKind::NotSeekable, "Illegal seek")
    }

    pub(crate) fn is_out_of_descriptors(_: &io::Error) -> bool {
        false
    }

    pub(crate) fn read_input(buffer: &mut [u8]) -> io::Result<usize> {
        io::stdin().read(buffer)
    }

    pub(crate) fn write_output(bytes: &[u8]) -> io::Result<usize> {
        let count = io::stdout().write(bytes)?;
        io::stdout().flush().map(|()| count)
    }

    pub(crate) fn seek_standard(_: Standard, _: SeekFrom) -> io::Result<u64> {
        Err(illegal_seek())
    }

    #[cfg(windows)]
    pub(crate) fn take_pipe(child: &mut Child) -> Option<File> {
        use std::os::windows::io::OwnedHandle;
        let pipe = child.stdin.take().map(OwnedHandle::from);
        pipe.or_else(|| child.stdout.take().map(OwnedHandle::from)).map(File::from)
    }

    #[cfg(not(windows))]
    pub(crate) fn take_pipe(_: &mut Child) -> Option<File> {
        None
    }

    pub(crate) fn killing_signal(_: ExitStatus) -> Option<i32> {
        None
    }

    /// The time since the first call: `std` has no processor clock.
    pub fn processor_time() -> Duration {
        static START: LazyLock<Instant> = LazyLock::new(Instant::now);
        START.elapsed()
    }
}
