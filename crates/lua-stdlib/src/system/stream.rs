//! A buffered stream that behaves like C's `FILE`.
//!
//! `std`'s buffered types go one way only and cannot change their mode, so neither `"r+"` nor
//! `setvbuf` can be built from them. A stream has one buffer for each direction, and at most one of
//! them holds anything: turning round flushes the output, or seeks back over the unread input.
//!
//! Buffers are allocated on first use. They start at C's size, so that a full disk shows at the same
//! write as it does there, and double with each full transfer, so that big files take few system calls.

use std::borrow::Cow;
use std::io::{self, ErrorKind, Read, Seek, SeekFrom, Write};
use std::mem;
use std::process::{Child, ExitStatus};

use super::device::Device;
use super::{platform, try_append};

const FIRST_BLOCK: usize = 4 << 10;
const LARGEST_BLOCK: usize = 64 << 10;

#[doc(alias = "FILE")]
pub(crate) struct Stream {
    pub(super) device: Device,
    /// The process at the other end of a pipe.
    pub(super) child: Option<Child>,
    access: Access,
    pub(super) buffering: Buffering,
    /// How much to transfer at once.
    block: usize,
    /// `input[start..end]` has been read from the device and not yet consumed.
    input: Vec<u8>,
    start: usize,
    end: usize,
    output: Vec<u8>,
}

/// The directions that a stream was opened for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Access {
    Read,
    Write,
    Both,
}

/// When written bytes reach the device.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Buffering {
    None,
    Line,
    Full,
}

/// Whether a line that is read includes its newline.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Newline {
    Keep,
    Drop,
}

impl Stream {
    pub(super) const fn new(device: Device, access: Access, buffering: Buffering) -> Stream {
        Stream {
            device,
            child: None,
            access,
            buffering,
            block: FIRST_BLOCK,
            input: Vec::new(),
            start: 0,
            end: 0,
            output: Vec::new(),
        }
    }

    pub(super) fn is_writable(&self) -> bool {
        self.access != Access::Read
    }

    /// The unread input, fetching more if there is none. Empty at the end of the file.
    #[inline]
    pub(crate) fn available(&mut self) -> io::Result<&[u8]> {
        if self.start == self.end {
            self.refill()?;
        }
        Ok(&self.input[self.start..self.end])
    }

    /// Takes the next `count` bytes of those that [`available`](Self::available) gave.
    #[inline]
    pub(super) fn consume(&mut self, count: usize) -> &[u8] {
        self.start += count;
        &self.input[self.start - count..self.start]
    }

    fn refill(&mut self) -> io::Result<()> {
        if self.access == Access::Write {
            return Err(platform::bad_descriptor());
        }
        self.drain()?;
        if self.end == self.block {
            self.grow();
        }
        // An unbuffered stream leaves whatever it does not need for the next process.
        let size = if self.buffering == Buffering::None { 1 } else { self.block };
        self.input.try_reserve(size.saturating_sub(self.input.len()))?;
        self.input.resize(size, 0);
        (self.start, self.end) = (0, 0);
        self.end = self.device.read(&mut self.input)?;
        Ok(())
    }

    fn grow(&mut self) {
        self.block = (self.block * 2).min(LARGEST_BLOCK);
    }

    /// The next line, or `None` at the end of the file. Only a line that spans blocks is copied.
    /// One that grows beyond `limit` counts as running out of memory.
    #[inline]
    pub(crate) fn read_line(
        &mut self,
        newline: Newline,
        limit: usize,
    ) -> io::Result<Option<Cow<'_, [u8]>>> {
        let kept = usize::from(newline == Newline::Keep);
        let mut line = Vec::new();
        loop {
            let available = self.available()?;
            let size = available.len();
            match memchr::memchr(b'\n', available) {
                Some(length) if line.is_empty() => {
                    return Ok(Some(Cow::Borrowed(&self.consume(length + 1)[..length + kept])));
                }
                Some(length) => {
                    try_append(&mut line, &self.consume(length + 1)[..length + kept])?;
                    return Ok(Some(Cow::Owned(line)));
                }
                None if size == 0 => return Ok((!line.is_empty()).then_some(Cow::Owned(line))),
                None if line.len() > limit => return Err(ErrorKind::OutOfMemory.into()),
                None => try_append(&mut line, self.consume(size))?,
            }
        }
    }

    /// The next `count` bytes, or as many as there are.
    pub(crate) fn read_up_to(&mut self, count: usize) -> io::Result<Cow<'_, [u8]>> {
        if count <= self.end - self.start {
            return Ok(Cow::Borrowed(self.consume(count)));
        }
        let mut bytes = Vec::new();
        while bytes.len() < count {
            let size = self.available()?.len().min(count - bytes.len());
            if size == 0 {
                break;
            }
            try_append(&mut bytes, self.consume(size))?;
        }
        Ok(Cow::Owned(bytes))
    }

    /// Writes all of `bytes`. As in C, a failure discards what was buffered.
    #[inline]
    pub(crate) fn write(&mut self, bytes: &[u8]) -> io::Result<()> {
        // Buffered output proves that the stream is open for writing and has no input to give back.
        let is_writing = self.buffering == Buffering::Full && !self.output.is_empty();
        if is_writing && bytes.len() <= self.output.capacity() - self.output.len() {
            self.output.extend_from_slice(bytes);
            return Ok(());
        }
        self.write_through(bytes)
    }

    fn write_through(&mut self, bytes: &[u8]) -> io::Result<()> {
        if bytes.is_empty() {
            return Ok(());
        }
        if !self.is_writable() {
            return Err(platform::bad_descriptor());
        }
        self.return_input();
        match self.buffering {
            Buffering::None => self.device.write_all(bytes),
            Buffering::Full => self.buffer(bytes),
            Buffering::Line => {
                let lines = memchr::memrchr(b'\n', bytes).map_or(0, |last| last + 1);
                if lines > 0 {
                    self.buffer(&bytes[..lines])?;
                    self.drain()?;
                }
                self.buffer(&bytes[lines..])
            }
        }
    }

    fn buffer(&mut self, bytes: &[u8]) -> io::Result<()> {
        if self.output.len() + bytes.len() >= self.block {
            self.drain()?;
            if bytes.len() >= self.block {
                return self.device.write_all(bytes);
            }
            self.grow();
        }
        self.output.try_reserve_exact(self.block - self.output.len())?;
        self.output.extend_from_slice(bytes);
        Ok(())
    }

    /// Hands the buffered output to the device, and keeps what the device refuses.
    pub(super) fn try_drain(&mut self) -> io::Result<()> {
        while !self.output.is_empty() {
            match self.device.write(&self.output) {
                Ok(0) => return Err(ErrorKind::WriteZero.into()),
                Ok(count) => drop(self.output.drain(..count)),
                Err(error) if error.kind() == ErrorKind::Interrupted => {}
                Err(error) => return Err(error),
            }
        }
        Ok(())
    }

    fn drain(&mut self) -> io::Result<()> {
        self.try_drain().inspect_err(|_| self.output.clear())
    }

    /// Moves the device back to the first unread byte. Input from a pipe cannot go back, and is kept.
    fn return_input(&mut self) {
        let unread = self.end - self.start;
        if unread > 0 && self.device.seek_relative(-(unread as i64)).is_ok() {
            (self.start, self.end) = (0, 0);
        }
    }

    /// Makes the device agree with what the script has read and written.
    pub(crate) fn flush(&mut self) -> io::Result<()> {
        self.return_input();
        self.drain()?;
        self.device.flush()
    }

    pub(crate) fn seek(&mut self, target: SeekFrom) -> io::Result<u64> {
        self.drain()?;
        let unread = self.end - self.start;
        if let SeekFrom::Current(offset) = target {
            // Asking for the position, or skipping a little, keeps the input.
            let start =
                isize::try_from(offset).ok().and_then(|by| self.start.checked_add_signed(by));
            if let Some(start) = start.filter(|&start| unread > 0 && start <= self.end) {
                let position = self.device.stream_position()?;
                self.start = start;
                return Ok(position.saturating_sub((self.end - start) as u64));
            }
        }
        let position = self.device.seek(match target {
            SeekFrom::Current(offset) => SeekFrom::Current(offset.saturating_sub(unread as i64)),
            absolute => absolute,
        })?;
        // Reading ahead has just been wasted, so start small again.
        (self.start, self.end, self.block) = (0, 0, FIRST_BLOCK);
        Ok(position)
    }

    #[doc(alias = "setvbuf")]
    pub(crate) fn set_buffering(&mut self, buffering: Buffering) -> io::Result<()> {
        self.buffering = buffering;
        self.drain()
    }

    /// Flushes and closes the stream. For a pipe, waits for the process and says how it ended.
    pub(crate) fn close(&mut self) -> io::Result<Option<ExitStatus>> {
        let flushed = self.drain().and_then(|()| self.device.flush());
        self.device = Device::Closed;
        (self.input, self.start, self.end, self.output) = (Vec::new(), 0, 0, Vec::new());
        match mem::take(&mut self.child).map(|mut child| child.wait()).transpose()? {
            Some(status) if !status.success() => Ok(Some(status)),
            status => flushed.map(|()| status),
        }
    }
}

impl Drop for Stream {
    fn drop(&mut self) {
        // Nobody is left to tell of a failure.
        let _ = self.close();
    }
}

#[cfg(test)]
mod tests {
    use std::io::Cursor;

    use proptest::prelude::*;

    use super::*;

    #[derive(Clone, Debug)]
    enum Step {
        Write(usize, u8),
        Read(usize),
        ReadLine,
        Seek(SeekFrom),
        Flush,
        Buffer(Buffering),
    }

    fn step() -> impl Strategy<Value = Step> {
        let size = || prop_oneof![0..40usize, 4000..9000usize];
        let buffering =
            proptest::sample::select(&[Buffering::None, Buffering::Line, Buffering::Full]);
        prop_oneof![
            (size(), any::<u8>()).prop_map(|(size, seed)| Step::Write(size, seed)),
            size().prop_map(Step::Read),
            Just(Step::ReadLine),
            (0..6000u64).prop_map(|offset| Step::Seek(SeekFrom::Start(offset))),
            (-50..50i64).prop_map(|offset| Step::Seek(SeekFrom::Current(offset))),
            (-5000..1i64).prop_map(|offset| Step::Seek(SeekFrom::End(offset))),
            Just(Step::Flush),
            buffering.prop_map(Step::Buffer),
        ]
    }

    proptest! {
        #![proptest_config(ProptestConfig::with_cases(64))]

        #[test]
        fn buffering_is_invisible(steps in proptest::collection::vec(step(), 0..40)) {
            let file = Device::File(tempfile::tempfile()?);
            let mut stream = Stream::new(file, Access::Both, Buffering::Full);
            let mut model = Cursor::new(Vec::new());
            for step in steps {
                let mut expected = Vec::new();
                match step {
                    Step::Write(size, seed) => {
                        let bytes: Vec<u8> = (0..size).map(|i| seed.wrapping_mul(i as u8)).collect();
                        stream.write(&bytes)?;
                        if size > 0 {
                            model.write_all(&bytes)?;
                        }
                    }
                    Step::Read(size) => {
                        (&mut model).take(size as u64).read_to_end(&mut expected)?;
                        prop_assert_eq!(stream.read_up_to(size)?, expected);
                    }
                    Step::ReadLine => {
                        io::BufRead::read_until(&mut model, b'\n', &mut expected)?;
                        prop_assert_eq!(stream.read_line(Newline::Keep, usize::MAX)?.unwrap_or_default(), expected);
                    }
                    Step::Seek(target) => prop_assert_eq!(stream.seek(target).ok(), model.seek(target).ok()),
                    Step::Flush => stream.flush()?,
                    Step::Buffer(buffering) => stream.set_buffering(buffering)?,
                }
            }
            stream.seek(SeekFrom::Start(0))?;
            prop_assert_eq!(stream.read_up_to(usize::MAX)?, model.into_inner());
        }
    }
}
