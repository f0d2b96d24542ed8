//! Does what the command line asks, in the reference's order.
//!
//! All of it happens inside one native function, as it does there. Scripts can tell: that function is
//! the `[C]: in ?` at the bottom of every traceback, and it counts as a level for `debug.getinfo`.

use std::env;
use std::io::{self, IsTerminal};
use std::path::Path;
use std::rc::Rc;

use lua_stdlib::{Options, raw};
use lua_vm::{CollectorMode, Context, Level, Result};
use perilune_cli::raw::banner;

use crate::arguments::{Script, Step, os_string};
use crate::repl;
use crate::session::{Outcome, Session};

/// Runs everything, closes the state, and says whether all went well.
pub fn run(cx: &mut Context<'_>, session: &Rc<Session>) -> bool {
    let shared = Rc::clone(session);
    let body = cx.new_function(
        move |cx| run_all(cx, &shared).and_then(|outcome| cx.ret(outcome == Outcome::Done)),
        &[],
    );
    let has_succeeded = match body.and_then(|body| cx.push(body)) {
        Ok(()) if cx.protected_call(0, Some(1), None).is_ok() => cx.pop().is_truthy(),
        _ => {
            session.report_thrown(cx);
            false
        }
    };
    let was_halted = cx.is_halted();
    cx.close_state();
    if cx.is_halted() && !was_halted {
        session.report(session.supervisor.timeout_message().as_bytes());
    }
    has_succeeded && !cx.is_halted()
}

fn run_all(cx: &mut Context<'_>, session: &Rc<Session>) -> Result<Outcome> {
    let arguments = &session.arguments;
    if arguments.show_version {
        raw::write_output(banner(arguments.level).as_bytes());
    }
    prepare_state(cx, session)?;
    if session.reads_environment() && run_initializer(cx, session)? == Outcome::Failed {
        return Ok(Outcome::Failed);
    }
    for step in &arguments.steps {
        if run_step(cx, session, step)? == Outcome::Failed {
            return Ok(Outcome::Failed);
        }
    }
    if let Some(script) = arguments.script
        && run_script(cx, session, script)? == Outcome::Failed
    {
        return Ok(Outcome::Failed);
    }
    if arguments.interactive {
        repl::run(cx, session)?;
    } else if arguments.is_idle() && io::stdin().is_terminal() {
        raw::write_output(banner(arguments.level).as_bytes());
        repl::run(cx, session)?;
    } else if arguments.is_idle() {
        // The reference reports an error in this script, but still exits with success.
        let _ = run_file(cx, session, None)?;
    }
    Ok(Outcome::Done)
}

fn prepare_state(cx: &mut Context<'_>, session: &Rc<Session>) -> Result<()> {
    let arguments = &session.arguments;
    Options::new()
        .sandboxed(arguments.sandbox)
        .read_environment(session.reads_environment())
        .open(cx)?;
    if arguments.sandbox {
        raw::report_warnings(cx);
    }
    // The script's name is at index 0. With no script, the program's is.
    let origin = arguments.script.map_or(0, |script| script.position);
    let table = cx.new_table()?;
    for (position, word) in session.line.iter().enumerate() {
        let word = cx.new_string(word.as_encoded_bytes())?;
        table
            .set(cx, position as i64 - origin as i64, word)
            .map_err(|error| cx.store_error(error))?;
    }
    cx.globals().set_field(cx, cx.new_string("arg")?, table)?;
    if arguments.level >= Level::Lua54 {
        cx.set_collector_mode(CollectorMode::Generational);
    }
    #[cfg(feature = "checked")]
    stress_collector(cx);
    cx.set_memory_limit(arguments.max_memory);
    session.supervisor.attach(cx, &session.program);
    Ok(())
}

/// Collects at every safe point, in the way that `PERILUNE_GC_STRESS` names.
#[cfg(feature = "checked")]
fn stress_collector(cx: &mut Context<'_>) {
    use lua_vm::raw::{Stress, set_stress};
    let stress = match env::var("PERILUNE_GC_STRESS").as_deref() {
        Ok("young") => Some(Stress::Young),
        Ok("step") => Some(Stress::Step),
        Ok("full") => Some(Stress::Full),
        _ => None,
    };
    set_stress(cx, stress);
}

/// Runs what `LUA_INIT` holds or names.
fn run_initializer(cx: &mut Context<'_>, session: &Rc<Session>) -> Result<Outcome> {
    let names =
        [if cx.level() >= Level::Lua54 { "LUA_INIT_5_4" } else { "LUA_INIT_5_3" }, "LUA_INIT"];
    let Some((name, value)) = names.into_iter().find_map(|name| Some((name, env::var_os(name)?)))
    else {
        return Ok(Outcome::Done);
    };
    match value.as_encoded_bytes() {
        [b'@', file @ ..] => run_file(cx, session, Some(Path::new(&os_string(file)))),
        source => run_source(cx, session, source, format!("={name}").as_bytes()),
    }
}

fn run_step(cx: &mut Context<'_>, session: &Rc<Session>, step: &Step) -> Result<Outcome> {
    match step {
        Step::Execute(source) => run_source(cx, session, source, b"=(command line)"),
        Step::EnableWarnings => {
            cx.warn(b"@on", false);
            Ok(Outcome::Done)
        }
        Step::Require { global, module } => {
            cx.push(cx.globals())?;
            cx.push_string(global)?;
            push_global(cx, "require")?;
            cx.push_string(module)?;
            let outcome = session.call(cx, 1, Some(1))?;
            if outcome == Outcome::Done {
                cx.set_index()?;
            }
            Ok(outcome)
        }
    }
}

fn run_source(
    cx: &mut Context<'_>,
    session: &Rc<Session>,
    source: &[u8],
    name: &[u8],
) -> Result<Outcome> {
    match session.push_source(cx, source, name)? {
        Outcome::Done => session.call(cx, 0, Some(0)),
        Outcome::Failed => Ok(Outcome::Failed),
    }
}

fn run_file(cx: &mut Context<'_>, session: &Rc<Session>, path: Option<&Path>) -> Result<Outcome> {
    match session.push_file(cx, path)? {
        Outcome::Done => session.call(cx, 0, Some(0)),
        Outcome::Failed => Ok(Outcome::Failed),
    }
}

/// Runs the script with what is in `arg` by now, which `-e` may have changed.
fn run_script(cx: &mut Context<'_>, session: &Rc<Session>, script: Script) -> Result<Outcome> {
    let path = (!script.is_standard_input).then(|| Path::new(&session.line[script.position]));
    if session.push_file(cx, path)? == Outcome::Failed {
        return Ok(Outcome::Failed);
    }
    push_global(cx, "arg")?;
    let table = cx.top();
    if cx.peek().as_table().is_none() {
        return Err(cx.error("'arg' is not a table"));
    }
    let count = cx.length(table)?.max(0);
    if !usize::try_from(count).is_ok_and(|count| cx.reserve(count)) {
        return Err(cx.error("stack overflow (too many arguments to script)"));
    }
    (1..=count).try_for_each(|index| cx.push(cx.check_table(table)?.get(index)))?;
    cx.remove(table);
    session.call(cx, count as usize, Some(0))
}

/// Pushes a global, through any metamethod of the globals.
pub fn push_global(cx: &mut Context<'_>, name: &str) -> Result<()> {
    cx.push(cx.globals())?;
    cx.push_string(name.as_bytes())?;
    cx.index()
}
