//! Hooks, warnings and the calls in progress.

use lua_embed::debug::DebugEvent;
use lua_embed::{Error, HookTriggers, Level, Lua, MultiValue, Result, VmState};
use pretty_assertions::assert_eq;

use crate::{assert_matches, eval, failure, run};

fn note(lua: &Lua, text: String) -> Result<VmState> {
    let mut notes = lua.remove_app_data::<Vec<String>>().unwrap_or_default();
    notes.push(text);
    lua.set_app_data(notes);
    Ok(VmState::Continue)
}

fn notes(lua: &Lua) -> Vec<String> {
    lua.remove_app_data().unwrap_or_default()
}

#[test]
fn a_hook_sees_lines_and_calls_of_its_own_thread() -> Result<()> {
    let lua = Lua::new();
    lua.set_hook(HookTriggers::EVERY_LINE | HookTriggers::ON_CALLS, |lua, call| {
        match call.event() {
            DebugEvent::Line => note(lua, format!("line {}", call.current_line().unwrap())),
            _ => note(
                lua,
                format!("{} {}", call.source().what, call.names().name.unwrap_or_default()),
            ),
        }
    })?;
    run(&lua, "local f = coroutine.wrap(function()\nlocal unseen\nend)\nf()");
    lua.remove_hook();
    run(&lua, "local unseen");
    assert_eq!(notes(&lua), ["main ", "line 1", "line 3", "line 1", "C wrap", "line 4", "C f"]);
    Ok(())
}

#[test]
fn a_global_hook_follows_into_coroutines_until_it_is_removed() -> Result<()> {
    let lua = Lua::new();
    lua.set_global_hook(HookTriggers::new().every_nth_instruction(100), |_, _| {
        Err(Error::runtime("enough"))
    })?;
    let error = failure(&lua, "coroutine.wrap(function() while true do end end)()");
    assert_matches!(error, Error::RuntimeError(text) if text == "enough");
    let looping = || lua.create_thread(lua.load("for i = 1, 1000 do end").into_function()?);
    assert!(looping()?.resume::<()>(()).is_err());
    let made_before = looping()?;
    lua.remove_global_hook();
    made_before.resume(())
}

#[test]
fn a_hook_can_hand_control_back() -> Result<()> {
    let lua = Lua::new();
    let thread =
        lua.create_thread(lua.load("local a = 1\nlocal b = 2\nreturn a + b").into_function()?)?;
    thread.set_hook(HookTriggers::EVERY_LINE, |_, _| Ok(VmState::Yield))?;
    let results: Vec<_> = (0..4).map(|_| thread.resume::<MultiValue>(()).unwrap().len()).collect();
    assert_eq!((results, thread.is_finished()), (vec![0, 0, 0, 1], true));
    Ok(())
}

#[test]
fn a_callback_can_see_who_called_it() -> Result<()> {
    let lua = Lua::new();
    let here = lua.create_function(|lua, ()| {
        let place = lua.inspect_stack(1, |call| {
            format!("{}:{:?}", call.source().short_src.unwrap(), call.current_line())
        });
        Ok((place, lua.inspect_stack(2, |_| true), lua.traceback(Some("note"), 1)?))
    })?;
    lua.globals().set("here", here)?;
    assert_eq!(
        eval::<(String, Option<bool>, String)>(&lua, "\nlocal a, b, c = here() return a, b, c"),
        ("test:Some(2)".into(), None, "note\nstack traceback:\n\ttest:2: in main chunk".into())
    );
    Ok(())
}

#[test]
fn warnings_reach_the_host() -> Result<()> {
    let lua = Lua::builder().level(Level::Lua54).build()?;
    lua.set_warning_function(|lua, text, more| {
        note(lua, format!("{text} {more} {}", lua.gc_collect().is_ok())).map(drop)
    });
    run(&lua, "warn('a', 1)");
    lua.warning("b", false);
    assert_eq!(notes(&lua), ["a true true", "1 false true", "b false true"]);
    run(&lua, "setmetatable({}, { __gc = function() error('late', 0) end }) collectgarbage()");
    assert!(notes(&lua).contains(&"late true false".into()));
    lua.remove_warning_function();
    run(&lua, "warn('dropped')");
    assert!(notes(&lua).is_empty());
    Ok(())
}
