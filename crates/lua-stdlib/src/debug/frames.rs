//! `debug.getinfo`, `debug.getlocal` and `debug.setlocal`.

use lua_vm::{Activation, Context, Function, Level, Result, Return, TValue, Table, Thread};

use super::optional_thread;
use crate::system::c_string;

/// The frame at the level that an argument gives.
fn frame_at<'a, 's>(
    cx: &'a Context<'s>,
    thread: Thread<'a, 's>,
    position: usize,
) -> Result<Option<Activation<'a, 's>>> {
    let level = usize::try_from(cx.check_integer(position)? as i32);
    Ok(level.ok().and_then(|level| cx.frame(thread, level)))
}

pub(super) fn get_info(cx: &mut Context<'_>) -> Result<Return> {
    let (thread, first) = optional_thread(cx);
    let is_54 = cx.level() >= Level::Lua54;
    let options =
        c_string(cx.opt_bytes(first + 1)?.unwrap_or(if is_54 { b"Slunrtf" } else { b"Sluntf" }));
    if is_54 && options.starts_with(b">") {
        return Err(cx.arg_error(first + 1, "invalid option '>'"));
    }
    let (function, frame) = match cx.arg(first).as_function() {
        Some(function) => (function, None),
        None => match frame_at(cx, thread, first)? {
            Some(frame) => (frame.function(), Some(frame)),
            None => return cx.ret(TValue::NIL),
        },
    };
    let info = Info { cx, table: cx.new_table()?, function, frame };
    let known: &[u8] = if is_54 { b"SluntLfr" } else { b"SluntLf" };
    if !options.iter().all(|option| known.contains(option)) {
        return Err(cx.arg_error(first + 1, "invalid option"));
    }
    known
        .iter()
        .filter(|option| options.contains(option))
        .try_for_each(|&option| info.add(option))?;
    cx.ret(info.table)
}

/// The table that `getinfo` is filling, and what it describes.
struct Info<'a, 's> {
    cx: &'a Context<'s>,
    table: Table<'a, 's>,
    function: Function<'a, 's>,
    frame: Option<Activation<'a, 's>>,
}

impl<'a, 's> Info<'a, 's> {
    fn set(&self, name: &str, value: impl Into<TValue<'a, 's>>) -> Result<()> {
        Ok(self.table.set_field(self.cx, self.cx.new_string(name)?, value)?)
    }

    fn set_text(&self, name: &str, text: impl AsRef<[u8]>) -> Result<()> {
        self.set(name, self.cx.new_string(text)?)
    }

    /// Adds the fields that one letter asks for.
    fn add(&self, option: u8) -> Result<()> {
        let (cx, frame) = (self.cx, self.frame);
        let prototype = cx.prototype(self.function);
        match option {
            b'S' => self.add_source(),
            b'l' => self
                .set("currentline", frame.and_then(Activation::current_line).map_or(-1, i64::from)),
            b'u' => {
                self.set("nups", cx.upvalue_count(self.function) as i64)?;
                self.set(
                    "nparams",
                    prototype.map_or(0, |prototype| i32::from(prototype.parameter_count)),
                )?;
                self.set("isvararg", prototype.is_none_or(|prototype| prototype.is_vararg))
            }
            b'n' => match frame.and_then(Activation::name) {
                Some((kind, name)) => {
                    self.set_text("name", name).and_then(|()| self.set_text("namewhat", kind))
                }
                None => self.set_text("namewhat", ""),
            },
            b't' => self.set("istailcall", frame.is_some_and(Activation::is_tail_call)),
            b'r' => {
                let (first, count) = frame.map_or((0, 0), Activation::transfer);
                self.set("ftransfer", first as i64)?;
                self.set("ntransfer", count as i64)
            }
            b'L' => {
                let Some(prototype) = prototype else { return Ok(()) };
                let lines = cx.new_table()?;
                for &line in &prototype.lines {
                    lines.set(cx, i64::from(line), true).map_err(|error| cx.store_error(error))?;
                }
                self.set("activelines", lines)
            }
            _ => self.set("func", self.function),
        }
    }

    fn add_source(&self) -> Result<()> {
        let prototype = self.cx.prototype(self.function);
        self.set_text(
            "source",
            prototype.map_or(&b"=[C]"[..], |prototype| prototype.source_name()),
        )?;
        self.set_text(
            "short_src",
            prototype.map_or_else(|| b"[C]".to_vec(), |prototype| prototype.short_source()),
        )?;
        self.set("linedefined", prototype.map_or(-1, |prototype| i64::from(prototype.first_line)))?;
        self.set(
            "lastlinedefined",
            prototype.map_or(-1, |prototype| i64::from(prototype.last_line)),
        )?;
        self.set_text(
            "what",
            prototype
                .map_or("C", |prototype| if prototype.first_line == 0 { "main" } else { "Lua" }),
        )
    }
}

pub(super) fn get_local(cx: &mut Context<'_>) -> Result<Return> {
    let (thread, first) = optional_thread(cx);
    let number = cx.check_integer(first + 1)? as i32;
    if let Some(function) = cx.arg(first).as_function() {
        // A function that is not running has only its parameters in scope.
        let index = (number as usize).wrapping_sub(1);
        let name = cx.prototype(function).and_then(|prototype| prototype.local_name(index, 0));
        return cx.ret(name.map(|name| cx.new_string(name)).transpose()?);
    }
    let frame =
        frame_at(cx, thread, first)?.ok_or_else(|| cx.arg_error(first, "level out of range"))?;
    match frame.local(number.into()) {
        Some((name, value)) => cx.ret_all([cx.new_string(name)?.into(), value]),
        None => cx.ret(TValue::NIL),
    }
}

pub(super) fn set_local(cx: &mut Context<'_>) -> Result<Return> {
    let (thread, first) = optional_thread(cx);
    let frame = frame_at(cx, thread, first)?;
    let number = cx.check_integer(first + 1)? as i32;
    let frame = frame.ok_or_else(|| cx.arg_error(first, "level out of range"))?;
    let name = frame.set_local(number.into(), cx.check_any(first + 2)?);
    cx.ret(name.map(|name| cx.new_string(name)).transpose()?)
}
