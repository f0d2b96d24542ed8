//! File values and their methods, apart from reading.

use std::cell::Cell;
use std::io::{self, SeekFrom};
use std::rc::Rc;

use lua_number::NumberBuffer;
use lua_vm::{Context, Level, Native, Result, Return, TValue, Table, Variant};

use super::{Shared, read, shared};
use crate::options::Reach;
use crate::outcome::{fail, report, report_ending};
use crate::support::{BYTES_PER_UNIT, add_functions, new_library, set};
use crate::system::files::Handle;
use crate::system::platform;
use crate::system::stream::Buffering;

pub(super) const TYPE_NAME: &str = "FILE*";

/// The payload of a file's userdata.
pub(super) struct File {
    /// Shared so that a read can go on while the collector runs.
    pub(super) handle: Rc<Handle>,
    is_open: Cell<bool>,
}

impl File {
    #[inline]
    pub(super) fn of<'a>(value: TValue<'a, '_>) -> Option<&'a File> {
        value.as_userdata()?.payload()
    }

    /// Like [`of`](Self::of), for an argument. One that has been given another metatable is no longer a file.
    #[inline]
    pub(super) fn of_argument<'a, 's>(
        cx: &'a Context<'s>,
        value: TValue<'a, 's>,
    ) -> Option<&'a File> {
        let metatable = cx.root(&cx.data::<Shared>()?.metatable).as_table();
        value.as_userdata().filter(|userdata| userdata.metatable() == metatable)?.payload()
    }

    #[inline]
    pub(super) fn is_open(&self) -> bool {
        self.is_open.get()
    }

    /// Closes it where nobody asks how that went. A standard file stays open.
    pub(super) fn close_quietly(&self) {
        if let Handle::Opened(_) = *self.handle {
            self.is_open.set(false);
            let _ = self.handle.lock().close();
        }
    }
}

static OUTPUT_METHODS: [(&str, Native); 4] = [
    ("write", Native::new(write)),
    ("flush", Native::new(flush)),
    ("close", Native::new(close)),
    ("setvbuf", Native::new(set_buffering)),
];
static FILE_METHODS: [(&str, Native); 3] = [
    ("read", Native::new(read::read)),
    ("lines", Native::new(read::lines)),
    ("seek", Native::new(seek)),
];
static METAMETHODS: [(&str, Native); 2] =
    [("__gc", Native::new(release)), ("__tostring", Native::pure(to_string))];

/// The metatable of files. Opening the library again adds to the one that its files already have.
pub(super) fn metatable<'a, 's>(cx: &'a Context<'s>, reach: Reach) -> Result<Table<'a, 's>> {
    let metatable =
        cx.root(&shared(cx)?.metatable).as_table().map_or_else(|| new_metatable(cx), Ok)?;
    if let (Reach::System, Some(methods)) =
        (reach, metatable.get(cx.new_string("__index")?).as_table())
    {
        add_functions(cx, methods, &FILE_METHODS)?;
    }
    Ok(metatable)
}

fn new_metatable<'a, 's>(cx: &'a Context<'s>) -> Result<Table<'a, 's>> {
    let is_54 = cx.level() >= Level::Lua54;
    let methods =
        new_library(cx, &[&OUTPUT_METHODS], FILE_METHODS.len() + if is_54 { 0 } else { 4 })?;
    // 5.3 keeps methods and metamethods in one table.
    let metatable = if is_54 { cx.new_table_with_capacity(0, 5)? } else { methods };
    add_functions(cx, metatable, &METAMETHODS)?;
    set(cx, metatable, "__index", methods)?;
    set(cx, metatable, "__name", cx.new_string(TYPE_NAME)?)?;
    if is_54 {
        set(cx, metatable, "__close", cx.native(&METAMETHODS[0].1))?;
    }
    Ok(metatable)
}

pub(super) fn new_file<'a, 's>(cx: &'a Context<'s>, handle: Rc<Handle>) -> Result<TValue<'a, 's>> {
    let user_values = u16::from(cx.level() < Level::Lua54);
    let file = cx.new_userdata(File { handle, is_open: Cell::new(true) }, user_values)?.into();
    cx.set_metatable(file, cx.root(&shared(cx)?.metatable).as_table())?;
    Ok(file)
}

pub(super) fn push_file(cx: &mut Context<'_>, handle: Handle) -> Result<()> {
    let handle = Rc::new(handle);
    cx.retry(|cx| cx.push(new_file(cx, Rc::clone(&handle))?))
}

#[inline]
fn check_file<'a>(cx: &'a Context<'_>) -> Result<&'a File> {
    File::of_argument(cx, cx.arg(1)).ok_or_else(|| cx.type_error(1, TYPE_NAME))
}

/// The first argument, which must be an open file.
#[inline]
pub(super) fn check_open<'a>(cx: &'a Context<'_>) -> Result<&'a File> {
    let file = check_file(cx)?;
    if file.is_open() { Ok(file) } else { Err(cx.error("attempt to use a closed file")) }
}

fn write(cx: &mut Context<'_>) -> Result<Return> {
    write_arguments(cx, cx.arg(1), check_open(cx)?, 2)
}

/// Writes the arguments from `first` on, and returns `value`, which is the userdata of `file`.
#[inline]
pub(super) fn write_arguments<'a, 's>(
    cx: &'a Context<'s>,
    value: TValue<'a, 's>,
    file: &File,
    first: usize,
) -> Result<Return> {
    let mut digits = NumberBuffer::new();
    let mut outcome = Ok(());
    let mut written = 0;
    let mut stream = file.handle.lock();
    for position in first..=cx.top() {
        let text = match cx.arg(position).variant() {
            Variant::String(string) => string.as_bytes(),
            Variant::Integer(integer) => digits.integer(integer),
            Variant::Float(float) => digits.bare_float(float),
            _ => return Err(cx.type_error(position, "string")),
        };
        written += text.len();
        outcome = outcome.and_then(|()| stream.write(text));
    }
    drop(stream);
    cx.charge(written / BYTES_PER_UNIT)?;
    match outcome {
        Ok(()) => cx.ret(value),
        Err(error) => fail(cx, &error, None),
    }
}

fn flush(cx: &mut Context<'_>) -> Result<Return> {
    let outcome = check_open(cx)?.handle.lock().flush();
    report(cx, outcome, None)
}

pub(super) fn close(cx: &mut Context<'_>) -> Result<Return> {
    let file = check_open(cx)?;
    let Handle::Opened(_) = *file.handle else {
        return cx.ret_all([TValue::NIL, cx.new_string("cannot close standard file")?.into()]);
    };
    file.is_open.set(false);
    let outcome = file.handle.lock().close();
    match outcome {
        Ok(Some(status)) => report_ending(cx, status.into()),
        outcome => report(cx, outcome.map(drop), None),
    }
}

/// `__gc` and `__close`.
fn release(cx: &mut Context<'_>) -> Result<Return> {
    check_file(cx)?.close_quietly();
    Ok(Return::NONE)
}

fn seek(cx: &mut Context<'_>) -> Result<Return> {
    type Origin = fn(i64) -> io::Result<SeekFrom>;
    const ORIGINS: [(&str, Origin); 3] = [
        ("set", |offset| {
            offset.try_into().map(SeekFrom::Start).map_err(|_| platform::invalid_argument())
        }),
        ("cur", |offset| Ok(SeekFrom::Current(offset))),
        ("end", |offset| Ok(SeekFrom::End(offset))),
    ];
    let file = check_open(cx)?;
    let origin = cx.check_option(2, Some("cur"), &ORIGINS)?;
    match origin(cx.opt_integer(3)?.unwrap_or(0)).and_then(|target| file.handle.lock().seek(target))
    {
        Ok(position) => cx.ret(position as i64),
        Err(error) => fail(cx, &error, None),
    }
}

fn set_buffering(cx: &mut Context<'_>) -> Result<Return> {
    const MODES: [(&str, Buffering); 3] =
        [("no", Buffering::None), ("line", Buffering::Line), ("full", Buffering::Full)];
    let file = check_open(cx)?;
    let buffering = cx.check_option(2, None, &MODES)?;
    // The size is only a hint.
    cx.opt_integer(3)?;
    let outcome = file.handle.lock().set_buffering(buffering);
    report(cx, outcome, None)
}

fn to_string(cx: &mut Context<'_>) -> Result<Return> {
    match (check_file(cx)?.is_open(), cx.arg(1).address()) {
        (true, Some(address)) => cx.ret(cx.new_string(format!("file ({address:#x})"))?),
        _ => cx.ret(cx.new_string("file (closed)")?),
    }
}
