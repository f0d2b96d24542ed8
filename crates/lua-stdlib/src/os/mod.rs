//! The `os` library. A sandbox gets only its clocks and calendar.

mod time;

use std::io::{self, ErrorKind};
use std::{env, fs};

use lua_vm::{Context, Native, Result, Return, Table};

use crate::options::Reach;
use crate::outcome::{fail, report, report_ending};
use crate::support::{new_library, opt_int};
use crate::system::platform::os_string;
use crate::system::process::{self, Ending};
use crate::system::{c_string, standard};

static SYSTEM_FUNCTIONS: [(&str, Native); 7] = [
    ("execute", Native::new(execute)),
    ("exit", Native::new(exit)),
    ("getenv", Native::pure(get_variable)),
    ("remove", Native::new(remove)),
    ("rename", Native::new(rename)),
    ("setlocale", Native::pure(set_locale)),
    ("tmpname", Native::new(temporary_name)),
];

pub(crate) fn open<'a, 's>(cx: &'a Context<'s>, reach: Reach) -> Result<Table<'a, 's>> {
    match reach {
        Reach::Sandbox => new_library(cx, &[&time::FUNCTIONS], 0),
        Reach::System => new_library(cx, &[&time::FUNCTIONS, &SYSTEM_FUNCTIONS], 0),
    }
}

fn execute(cx: &mut Context<'_>) -> Result<Return> {
    match cx.opt_bytes(1)?.map(process::execute) {
        Some(Ok(ending)) => report_ending(cx, ending),
        Some(Err(error)) => fail(cx, &error, None),
        None => cx.ret(process::execute(b"exit 0").is_ok_and(|ending| ending == Ending::Exit(0))),
    }
}

fn exit(cx: &mut Context<'_>) -> Result<Return> {
    let code = match cx.arg(1).as_boolean() {
        Some(is_success) => i32::from(!is_success),
        None => opt_int(cx, 1, 0)?,
    };
    if cx.arg(2).is_truthy() {
        cx.close_state();
    }
    standard::exit(code)
}

fn get_variable(cx: &mut Context<'_>) -> Result<Return> {
    let value = env::var_os(os_string(cx.check_bytes(1)?));
    cx.ret(value.map(|value| cx.new_string(value.as_encoded_bytes())).transpose()?)
}

fn remove(cx: &mut Context<'_>) -> Result<Return> {
    let name = cx.check_bytes(1)?;
    let path = os_string(name);
    // Systems disagree on how unlinking a directory fails.
    let outcome = fs::remove_file(&path).or_else(|error| match error.kind() {
        ErrorKind::NotFound => Err(error),
        _ if fs::symlink_metadata(&path).is_ok_and(|metadata| metadata.is_dir()) => {
            fs::remove_dir(&path)
        }
        _ => Err(error),
    });
    report(cx, outcome, Some(name))
}

fn rename(cx: &mut Context<'_>) -> Result<Return> {
    report(cx, fs::rename(os_string(cx.check_bytes(1)?), os_string(cx.check_bytes(2)?)), None)
}

/// The only locale is "C". It is also the native one, which the empty name asks for.
fn set_locale(cx: &mut Context<'_>) -> Result<Return> {
    let name = c_string(cx.opt_bytes(1)?.unwrap_or_default());
    let categories =
        ["all", "collate", "ctype", "monetary", "numeric", "time"].map(|name| (name, ()));
    cx.check_option(2, Some("all"), &categories)?;
    cx.ret(matches!(name, b"" | b"C" | b"POSIX").then_some(cx.new_string("C")?))
}

fn temporary_name(cx: &mut Context<'_>) -> Result<Return> {
    let create =
        || -> io::Result<_> { Ok(tempfile::Builder::new().prefix("lua_").tempfile()?.keep()?.1) };
    let path = create().map_err(|_| cx.error("unable to generate a unique filename"))?;
    cx.push_string(path.as_os_str().as_encoded_bytes())?;
    Ok(Return::top(1))
}
