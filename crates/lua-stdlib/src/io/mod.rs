//! The `io` library: the functions that open files and that use the default ones.
//!
//! The default input and output are roots that the state's Rust data points at, so `io.write` finds
//! its file without hashing a name.

mod file;
mod read;

use std::io;
use std::rc::Rc;

use lua_vm::{Context, Level, Native, Result, Return, Root, TValue, Table};

use self::file::{File, check_open, push_file};
use crate::options::{Reach, Settings};
use crate::outcome::{describe, fail, report};
use crate::support::{error_from, new_library, set};
use crate::system::files::{Handle, Mode};
use crate::system::standard::Standard;
use crate::system::stream::Access;
use crate::system::{c_string, platform, process};

static OUTPUT_FUNCTIONS: [(&str, Native); 3] = [
    ("write", Native::new(write)),
    ("flush", Native::new(flush)),
    ("type", Native::pure(file_type)),
];
static FILE_FUNCTIONS: [(&str, Native); 8] = [
    ("close", Native::new(close)),
    ("input", Native::new(|cx| default_file(cx, Direction::Input))),
    ("lines", Native::new(lines)),
    ("open", Native::new(open_file)),
    ("output", Native::new(|cx| default_file(cx, Direction::Output))),
    ("popen", Native::new(open_pipe)),
    ("read", Native::new(read)),
    ("tmpfile", Native::new(temporary_file)),
];

/// What a state's `io` functions share.
struct Shared {
    metatable: Root,
    input: Root,
    output: Root,
}

#[derive(Clone, Copy)]
enum Direction {
    Input,
    Output,
}

pub(crate) fn open<'a, 's>(cx: &'a Context<'s>, reach: Reach) -> Result<Table<'a, 's>> {
    if cx.data::<Shared>().is_none() {
        let new_root = || cx.new_root(TValue::NIL);
        let shared = Shared { metatable: new_root()?, input: new_root()?, output: new_root()? };
        cx.data_or_insert_with(|| shared);
    }
    let shared = shared(cx)?;
    let metatable = file::metatable(cx, reach)?;
    cx.set_root(&shared.metatable, metatable.into());
    set(cx, cx.registry(), file::TYPE_NAME, metatable)?;

    let library = match reach {
        Reach::Sandbox => new_library(cx, &[&OUTPUT_FUNCTIONS], 1)?,
        Reach::System => new_library(cx, &[&OUTPUT_FUNCTIONS, &FILE_FUNCTIONS], 3)?,
    };
    let add = |name, handle| -> Result<TValue<'a, 's>> {
        let file = file::new_file(cx, Rc::new(handle))?;
        set(cx, library, name, file).map(|()| file)
    };
    cx.set_root(&shared.output, add("stdout", Settings::of(cx).output.borrow().clone())?);
    if reach == Reach::System {
        cx.set_root(&shared.input, add("stdin", Handle::Standard(Standard::Input))?);
        add("stderr", Handle::Standard(Standard::Error))?;
    }
    Ok(library)
}

#[inline]
fn shared<'a>(cx: &'a Context<'_>) -> Result<&'a Shared> {
    cx.data().ok_or_else(|| cx.error("the io library is not open"))
}

impl Direction {
    #[inline]
    fn root<'a>(self, cx: &'a Context<'_>) -> Result<&'a Root> {
        shared(cx).map(|shared| match self {
            Direction::Input => &shared.input,
            Direction::Output => &shared.output,
        })
    }

    /// The default file, which must be open.
    #[inline]
    fn file<'a, 's>(self, cx: &'a Context<'s>) -> Result<(TValue<'a, 's>, &'a File)> {
        let value = cx.root(self.root(cx)?);
        File::of(value).filter(|file| file.is_open()).map(|file| (value, file)).ok_or_else(|| {
            let adjective = if cx.level() >= Level::Lua54 { "default" } else { "standard" };
            let noun = if let Direction::Input = self { "input" } else { "output" };
            cx.error(format!("{adjective} {noun} file is closed"))
        })
    }
}

/// `io.input` and `io.output`.
fn default_file(cx: &mut Context<'_>, direction: Direction) -> Result<Return> {
    if cx.to_text(cx.arg(1))?.is_some() {
        open_or_raise(cx, if let Direction::Input = direction { Mode::READ } else { Mode::WRITE })?;
        cx.set_root(direction.root(cx)?, cx.peek());
    } else if !cx.arg(1).is_nil() {
        check_open(cx)?;
        cx.set_root(direction.root(cx)?, cx.arg(1));
    }
    cx.ret(cx.root(direction.root(cx)?))
}

/// Runs `open`, and pushes the file. Dropped files hold their descriptors until they are collected,
/// so running out of descriptors is worth a collection and a second try.
fn try_open(
    cx: &mut Context<'_>,
    open: impl Fn(&Context<'_>) -> Result<io::Result<Handle>>,
) -> Result<io::Result<()>> {
    let mut outcome = open(cx)?;
    if outcome.as_ref().is_err_and(platform::is_out_of_descriptors)
        && cx.is_collector_running()
        && !cx.is_finalizing()
    {
        cx.collect()?;
        outcome = open(cx)?;
    }
    match outcome {
        Ok(handle) => push_file(cx, handle).map(Ok),
        Err(error) => Ok(Err(error)),
    }
}

/// Pushes the file that the first argument names.
fn open_or_raise(cx: &mut Context<'_>, mode: Mode) -> Result<()> {
    let Err(error) = try_open(cx, |cx| Ok(Handle::open(cx.check_bytes(1)?, mode)))? else {
        return Ok(());
    };
    let name = c_string(cx.check_bytes(1)?);
    Err(error_from(cx, &[b"cannot open file '", name, b"' (", describe(&error)?.as_bytes(), b")"]))
}

fn open_file(cx: &mut Context<'_>) -> Result<Return> {
    cx.check_string(1)?;
    let mode = Mode::parse(c_string(cx.opt_bytes(2)?.unwrap_or(b"r")));
    let mode = mode.ok_or_else(|| cx.arg_error(2, "invalid mode"))?;
    match try_open(cx, |cx| Ok(Handle::open(cx.check_bytes(1)?, mode)))? {
        Ok(()) => Ok(Return::top(1)),
        Err(error) => fail(cx, &error, Some(cx.check_bytes(1)?)),
    }
}

fn open_pipe(cx: &mut Context<'_>) -> Result<Return> {
    cx.check_string(1)?;
    let access = match c_string(cx.opt_bytes(2)?.unwrap_or(b"r")) {
        b"r" => Access::Read,
        b"w" => Access::Write,
        _ => return Err(cx.arg_error(2, "invalid mode")),
    };
    match try_open(cx, |cx| Ok(process::open_pipe(cx.check_bytes(1)?, access)))? {
        Ok(()) => Ok(Return::top(1)),
        Err(error) => fail(cx, &error, Some(cx.check_bytes(1)?)),
    }
}

fn temporary_file(cx: &mut Context<'_>) -> Result<Return> {
    match try_open(cx, |_| Ok(Handle::temporary()))? {
        Ok(()) => Ok(Return::top(1)),
        Err(error) => fail(cx, &error, None),
    }
}

fn close(cx: &mut Context<'_>) -> Result<Return> {
    if cx.top() == 0 {
        cx.push(cx.root(Direction::Output.root(cx)?))?;
    }
    file::close(cx)
}

fn flush(cx: &mut Context<'_>) -> Result<Return> {
    let outcome = Direction::Output.file(cx)?.1.handle.lock().flush();
    report(cx, outcome, None)
}

fn write(cx: &mut Context<'_>) -> Result<Return> {
    let (value, file) = Direction::Output.file(cx)?;
    file::write_arguments(cx, value, file, 1)
}

fn read(cx: &mut Context<'_>) -> Result<Return> {
    let handle = Rc::clone(&Direction::Input.file(cx)?.1.handle);
    read::read_arguments(cx, &handle, 1)
}

fn lines(cx: &mut Context<'_>) -> Result<Return> {
    if cx.arg(1).is_nil() {
        cx.set_top(cx.top().max(1))?;
        cx.set(1, cx.root(Direction::Input.root(cx)?));
        return read::lines(cx);
    }
    open_or_raise(cx, Mode::READ)?;
    cx.set(1, cx.pop());
    read::push_iterator(cx, true)?;
    if cx.level() < Level::Lua54 {
        return Ok(Return::top(1));
    }
    // The fourth value has the loop close the file however it ends.
    cx.ret_all([cx.peek(), TValue::NIL, TValue::NIL, cx.arg(1)])
}

fn file_type(cx: &mut Context<'_>) -> Result<Return> {
    match File::of_argument(cx, cx.check_any(1)?) {
        Some(file) => cx.ret(cx.new_string(if file.is_open() { "file" } else { "closed file" })?),
        None => cx.ret(TValue::NIL),
    }
}
