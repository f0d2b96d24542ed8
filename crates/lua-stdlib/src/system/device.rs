//! The unbuffered end of a stream.
//!
//! Every transfer passes through here, so this is where standard output is brought up to date
//! before anything that an observer could compare it with.

use std::fs::File;
use std::io::{self, Read, Seek, SeekFrom, Write};

use super::platform;
use super::standard::{self, Standard};

pub(super) enum Device {
    /// A file, or one end of a pipe.
    File(File),
    Standard(Standard),
    /// Standard output by way of `std`, so that it interleaves with a host's `println!`.
    HostOutput,
    /// Where a host has sent the output of one state.
    Sink(Box<dyn Write + Send>),
    Closed,
}

impl Read for Device {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        match self {
            Device::File(file) => file.read(buffer),
            Device::Standard(Standard::Input) => {
                standard::flush_output();
                platform::read_input(buffer)
            }
            _ => Err(platform::bad_descriptor()),
        }
    }
}

impl Write for Device {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        match self {
            Device::File(file) => {
                standard::deliver_printed_lines();
                file.write(bytes)
            }
            Device::Standard(Standard::Output) => platform::write_output(bytes),
            Device::Standard(Standard::Error) => {
                standard::flush_output();
                io::stderr().write(bytes)
            }
            Device::HostOutput => io::stdout().write(bytes),
            Device::Sink(sink) => sink.write(bytes),
            Device::Standard(Standard::Input) | Device::Closed => Err(platform::bad_descriptor()),
        }
    }

    fn flush(&mut self) -> io::Result<()> {
        match self {
            Device::HostOutput => io::stdout().flush(),
            Device::Sink(sink) => sink.flush(),
            _ => Ok(()),
        }
    }
}

impl Seek for Device {
    fn seek(&mut self, target: SeekFrom) -> io::Result<u64> {
        match self {
            Device::File(file) => file.seek(target),
            Device::Standard(stream) => platform::seek_standard(*stream, target),
            _ => Err(platform::illegal_seek()),
        }
    }
}
