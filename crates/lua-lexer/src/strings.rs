//! Quoted strings, long brackets and line ends.
//!
//! Most strings are their own value and are never copied. The others are decoded into a buffer
//! in the same pass that finds their end.

use std::ops::Range;

use lua_number::Level;

use crate::ErrorKind;

/// Where the value of a string is.
#[derive(Clone)]
pub(crate) enum Value {
    Source(Range<usize>),
    Buffer,
}

/// A position inside a token. After an error, it is just past what the message quotes.
pub(crate) struct Scanner<'a> {
    pub source: &'a [u8],
    pub position: usize,
    pub line: &'a mut u32,
    pub buffer: &'a mut Vec<u8>,
}

/// The length of the line end that `text` starts with, or 0. Either order of CR and LF is one end.
pub(crate) fn line_end_length(text: &[u8]) -> usize {
    match text {
        [b'\n', b'\r', ..] | [b'\r', b'\n', ..] => 2,
        [b'\n' | b'\r', ..] => 1,
        _ => 0,
    }
}

/// The number of line ends in `text`.
pub(crate) fn count_lines(mut text: &[u8]) -> u32 {
    let mut count = 0u32;
    while let Some(end) = memchr::memchr2(b'\n', b'\r', text) {
        text = &text[end + line_end_length(&text[end..])..];
        count = count.saturating_add(1);
    }
    count
}

/// For `text` that starts with `[`: the length of that and its `=` signs, and whether a second `[`
/// follows to make a long bracket.
pub(crate) fn long_bracket(text: &[u8]) -> (usize, bool) {
    let length = 1 + text[1..].iter().take_while(|&&byte| byte == b'=').count();
    (length, text.get(length) == Some(&b'['))
}

impl<'a> Scanner<'a> {
    /// Reads from after an opening `quote` to after the closing one. After an error, the buffer
    /// holds the value so far and then the text of the faulty escape.
    #[inline]
    pub fn quoted(&mut self, quote: u8, level: Level) -> Result<Value, ErrorKind> {
        let run = self.plain_run(quote);
        if self.accept(quote) {
            return Ok(Value::Source(run));
        }
        self.decode_quoted(run, quote, level).map(|()| Value::Buffer)
    }

    fn decode_quoted(
        &mut self,
        mut run: Range<usize>,
        quote: u8,
        level: Level,
    ) -> Result<(), ErrorKind> {
        self.buffer.clear();
        loop {
            self.append(&self.source[run])?;
            let backslash = self.position;
            if self.accept(quote) {
                return Ok(());
            } else if !self.accept(b'\\') {
                return Err(ErrorKind::UnfinishedString);
            } else if let Err(kind) = self.escape(level) {
                self.position = self.source.len().min(self.position + 1);
                self.append(&self.source[backslash..self.position])?;
                return Err(kind);
            }
            run = self.plain_run(quote);
        }
    }

    /// Passes over bytes that stand for themselves.
    #[inline]
    fn plain_run(&mut self, quote: u8) -> Range<usize> {
        let (start, rest) = (self.position, self.rest());
        let is_special = |&byte: &u8| byte == quote || matches!(byte, b'\\' | b'\n' | b'\r');
        self.position += rest.iter().position(is_special).unwrap_or(rest.len());
        start..self.position
    }

    /// Decodes what follows a backslash. On an error, the position is at the offending byte.
    fn escape(&mut self, level: Level) -> Result<(), ErrorKind> {
        let byte = match self.rest().first().ok_or(ErrorKind::UnfinishedString)? {
            b'a' => 0x07,
            b'b' => 0x08,
            b'f' => 0x0c,
            b'n' => b'\n',
            b'r' => b'\r',
            b't' => b'\t',
            b'v' => 0x0b,
            &same @ (b'\\' | b'"' | b'\'') => same,
            b'\n' | b'\r' => {
                self.accept_line_end();
                return self.append(b"\n");
            }
            b'0'..=b'9' => {
                let value = (0..3).map_while(|_| self.digit(10)).fold(0, |sum, it| sum * 10 + it);
                let byte = u8::try_from(value).map_err(|_| ErrorKind::DecimalEscapeTooLarge)?;
                return self.append(&[byte]);
            }
            b'x' => {
                self.position += 1;
                let value = self.hexadecimal_digit()? << 4 | self.hexadecimal_digit()?;
                return self.append(&[value as u8]);
            }
            b'u' => {
                self.position += 1;
                let code_point = self.code_point(level)?;
                return self.append_utf8(code_point);
            }
            b'z' => {
                self.position += 1;
                while self.accept_line_end() || b" \t\x0b\x0c".iter().any(|&it| self.accept(it)) {}
                return Ok(());
            }
            _ => return Err(ErrorKind::InvalidEscape),
        };
        self.position += 1;
        self.append(&[byte])
    }

    fn code_point(&mut self, level: Level) -> Result<u32, ErrorKind> {
        let largest: u32 = if level >= Level::Lua54 { 0x7fff_ffff } else { char::MAX.into() };
        if !self.accept(b'{') {
            return Err(ErrorKind::MissingBrace('{'));
        }
        let mut value = self.hexadecimal_digit()?;
        while let Some(digit) = self.digit(16) {
            if value > largest >> 4 {
                self.position -= 1;
                return Err(ErrorKind::CodePointTooLarge);
            }
            value = value << 4 | digit;
        }
        if self.accept(b'}') { Ok(value) } else { Err(ErrorKind::MissingBrace('}')) }
    }

    /// UTF-8 as first defined: up to six bytes, surrogates included.
    fn append_utf8(&mut self, code_point: u32) -> Result<(), ErrorKind> {
        if code_point < 0x80 {
            return self.append(&[code_point as u8]);
        }
        // With n continuation bytes there is room for 5n + 6 bits.
        let continuations = (code_point.ilog2() - 1) / 5;
        let lead = !(0x7f >> continuations) | (code_point >> (6 * continuations)) as u8;
        self.append(&[lead])?;
        (0..continuations)
            .rev()
            .try_for_each(|index| self.append(&[0x80 | (code_point >> (6 * index)) as u8 & 0x3f]))
    }

    /// Reads from after an opening long bracket with `equals` signs to after the closing one.
    /// Gives what lies between, without a leading line end; `None` if the source ends first.
    pub fn long_body(&mut self, equals: usize) -> Option<Range<usize>> {
        self.accept_line_end();
        let start = self.position;
        while let Some(skipped) = memchr::memchr3(b']', b'\n', b'\r', self.rest()) {
            self.position += skipped;
            let end = self.position;
            if !self.accept_line_end() {
                let signs = self.rest()[1..].iter().take_while(|&&byte| byte == b'=').count();
                self.position += 1 + signs;
                if signs == equals && self.accept(b']') {
                    return Some(start..end);
                }
            }
        }
        self.position = self.source.len();
        None
    }

    /// The value of a long string: its body, with every line end as `\n`.
    pub fn long_value(&mut self, body: Range<usize>) -> Result<Value, ErrorKind> {
        let mut text = &self.source[body.clone()];
        if memchr::memchr(b'\r', text).is_none() {
            return Ok(Value::Source(body));
        }
        self.buffer.clear();
        while let Some(end) = memchr::memchr2(b'\n', b'\r', text) {
            self.append(&text[..end])?;
            self.append(b"\n")?;
            text = &text[end + line_end_length(&text[end..])..];
        }
        self.append(text).map(|()| Value::Buffer)
    }

    fn hexadecimal_digit(&mut self) -> Result<u32, ErrorKind> {
        self.digit(16).ok_or(ErrorKind::HexadecimalDigitExpected)
    }

    fn digit(&mut self, radix: u32) -> Option<u32> {
        let digit = char::from(*self.rest().first()?).to_digit(radix)?;
        self.position += 1;
        Some(digit)
    }

    fn accept_line_end(&mut self) -> bool {
        let length = line_end_length(self.rest());
        self.position += length;
        *self.line = self.line.saturating_add((length > 0).into());
        length > 0
    }

    #[inline]
    fn accept(&mut self, byte: u8) -> bool {
        let is_next = self.source.get(self.position) == Some(&byte);
        self.position += usize::from(is_next);
        is_next
    }

    #[inline]
    fn rest(&self) -> &'a [u8] {
        &self.source[self.position..]
    }

    #[inline]
    fn append(&mut self, bytes: &[u8]) -> Result<(), ErrorKind> {
        self.buffer.try_reserve(bytes.len())?;
        self.buffer.extend_from_slice(bytes);
        Ok(())
    }
}
