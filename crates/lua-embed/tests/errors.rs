//! Errors and panics, as they cross between the languages.

use std::panic::{AssertUnwindSafe, catch_unwind};

use lua_embed::{Error, ErrorContext, ExternalResult, Function, Lua, Result, Table};
use pretty_assertions::assert_eq;

use crate::{assert_matches, complaint, eval, failure, run};

#[derive(Debug, PartialEq, thiserror::Error)]
#[error("refused with {0}")]
struct Refusal(i32);

fn with_callbacks(lua: Lua) -> Result<Lua> {
    let refuse = lua
        .create_function(|_, code| Err::<(), _>(Refusal(code)).into_lua_err().context("asking"))?;
    lua.globals().set("refuse", refuse)?;
    lua.globals().set("call", lua.create_function(|_, f: Function| f.call::<()>(()))?)?;
    Ok(lua)
}

#[test]
fn a_plain_state_reports_as_mlua_does() -> Result<()> {
    let lua = with_callbacks(Lua::new())?;
    let error = failure(&lua, "\nerror('no')");
    assert_matches!(&error, Error::RuntimeError(text) if text.starts_with("test:2: no\nstack traceback:\n"));
    assert_eq!(error.location(), Some(("test", 2)));
    assert_eq!(failure(&lua, "\n\nx = =").location(), Some(("test", 3)));
    assert_matches!(failure(&lua, "refuse(1)"), Error::CallbackError { traceback, .. } if traceback.contains("'refuse'"));
    assert_eq!(
        complaint(&lua, "error(setmetatable({}, { __tostring = function() return 'mine' end }))"),
        "runtime error: mine"
    );
    assert_eq!(
        complaint(&lua, "error(setmetatable({}, { __tostring = error }))"),
        "runtime error: (error object is a table value)"
    );
    Ok(())
}

#[test]
fn the_hosts_own_error_comes_back_through_any_layers() -> Result<()> {
    for lua in [Lua::new(), Lua::builder().build()?] {
        let lua = with_callbacks(lua)?;
        for source in [
            "refuse(3)",
            "call(function() call(function() refuse(3) end) end)",
            "error(select(2, pcall(refuse, 3)))",
            "coroutine.wrap(refuse)(3)",
            "table.sort({ 3, 3 }, refuse)",
        ] {
            assert_eq!(failure(&lua, source).downcast_ref(), Some(&Refusal(3)), "{source}");
        }
        assert!(
            eval::<String>(&lua, "tostring(select(2, pcall(refuse, 4)))")
                .starts_with("asking\nrefused with 4\n")
        );
    }
    Ok(())
}

#[test]
fn a_detailed_error_has_the_value_the_place_and_the_frames() -> Result<()> {
    let lua = with_callbacks(Lua::builder().build()?)?;
    let source =
        "local function inner()\n  error(thrown)\nend\nthrown = {}\ncall(function() inner() end)";
    let error = failure(&lua, source);
    let script = error.script().unwrap();
    assert_eq!(script.value::<Table>(&lua)?, lua.globals().get::<Table>("thrown")?);
    assert_eq!(error.location(), Some(("test", 2)));
    let frames: Vec<_> =
        script.frames.iter().map(|frame| (frame.name.as_deref(), frame.line)).collect();
    assert_eq!(
        frames,
        [
            (Some("error"), None),
            (Some("inner"), Some(2)),
            (None, Some(5)),
            (Some("call"), None),
            (None, Some(5))
        ]
    );
    assert_matches!(script.value::<Table>(&Lua::new()), Err(Error::MismatchedRegistryKey));

    let from_thread =
        lua.create_thread(eval(&lua, "function()\nrefuse(1) end"))?.resume::<()>(()).unwrap_err();
    assert_eq!(
        (from_thread.location(), from_thread.downcast_ref()),
        (Some(("test", 2)), Some(&Refusal(1)))
    );
    assert_eq!(
        failure(&lua, "local function f() return 1 + f() end f()").script().unwrap().frames.len(),
        100
    );
    Ok(())
}

#[test]
fn a_thrown_value_passes_through_a_callback_unchanged() -> Result<()> {
    let lua = with_callbacks(Lua::builder().build()?)?;
    run(&lua, "local t = {} assert(select(2, pcall(call, function() error(t) end)) == t)");
    Ok(())
}

#[test]
fn an_error_that_is_passed_round_and_round_stays_shallow() -> Result<()> {
    let lua = with_callbacks(Lua::new())?;
    let source = "local _, e = pcall(refuse, 1)
        for _ = 1, 1000 do _, e = pcall(call, function() error(e) end) end error(e)";
    let error = failure(&lua, source);
    assert!(error.chain().count() <= 202);
    assert_eq!(error.downcast_ref(), Some(&Refusal(1)));
    Ok(())
}

#[test]
fn a_panic_reaches_the_host_and_leaves_the_state_sound() -> Result<()> {
    for source in [
        "boom()",
        "pcall(boom)",
        "xpcall(error, boom)",
        "call(function() call(boom) end)",
        "coroutine.wrap(function() pcall(coroutine.wrap(boom)) end)()",
        "table.sort({ 1, 2 }, boom)",
        "return setmetatable({}, { __index = boom }).x",
        "setmetatable({}, { __gc = boom }) collectgarbage()",
        "error(setmetatable({}, { __tostring = boom }))",
    ] {
        let lua = with_callbacks(Lua::new())?;
        let boom = lua.create_function(|_, ()| -> Result<()> {
            std::panic::resume_unwind(Box::new(Refusal(7)))
        })?;
        lua.globals().set("boom", boom)?;
        // More often than calls may nest, so that nothing can be left counted.
        for _ in 0..210 {
            let panic =
                catch_unwind(AssertUnwindSafe(|| lua.load(source).exec())).expect_err(source);
            assert_eq!(panic.downcast_ref(), Some(&Refusal(7)));
        }
        lua.gc_collect()?;
        assert_eq!(
            eval::<(i32, bool)>(
                &lua,
                "coroutine.wrap(math.abs)(-1), select(2, coroutine.running())"
            ),
            (1, true)
        );
    }
    Ok(())
}

#[cfg(feature = "anyhow")]
#[test]
fn anyhow_errors_cross_in_both_directions() -> anyhow::Result<()> {
    let lua = Lua::new();
    lua.globals()
        .set("f", lua.create_function(|_, ()| Ok(Err::<(), _>(anyhow::anyhow!("plain"))?))?)?;
    assert_eq!(complaint(&lua, "f()"), "plain");
    let wrapped = anyhow::Error::from(Error::external(Refusal(2))).context("outer");
    let error = Error::from(wrapped);
    assert_eq!(
        (error.to_string(), error.downcast_ref()),
        ("outer\nrefused with 2".into(), Some(&Refusal(2)))
    );
    Ok(())
}
