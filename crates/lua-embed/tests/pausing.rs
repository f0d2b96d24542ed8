//! Coroutines, and running them for a budget at a time.

use lua_embed::{Error, Function, Level, Limits, Lua, Progress, Result, Thread, ThreadStatus};
use pretty_assertions::assert_eq;

use crate::{assert_matches, eval};

fn thread(lua: &Lua, source: &str) -> Result<Thread> {
    lua.create_thread(lua.load(source).set_name("=test").into_function()?)
}

/// The result, and the number of pauses on the way to it.
fn in_slices(lua: &Lua, source: &str, work: u64) -> Result<(String, usize)> {
    let (script, mut pauses) = (thread(lua, source)?, 0);
    loop {
        match script.resume_for(work, ())? {
            Progress::Paused => pauses += 1,
            Progress::Finished(result) => return Ok((result, pauses)),
            Progress::Yielded(value) => panic!("{source} yielded {value}"),
        }
        if pauses % 16 == 0 {
            lua.gc_collect()?;
        }
    }
}

#[test]
fn a_thread_goes_through_its_statuses() -> Result<()> {
    let lua = Lua::builder().level(Level::Lua54).detailed_errors(false).build()?;
    let body: Function =
        eval(&lua, "function(a) return assert(coroutine.yield(a + 1), 'nothing') end");
    let thread = lua.create_thread(body.clone())?;
    assert_eq!((thread.resume::<i32>(1)?, thread.status()), (2, ThreadStatus::Resumable));
    assert_eq!((thread.resume::<i32>(5)?, thread.status()), (5, ThreadStatus::Finished));
    assert_matches!(thread.resume::<()>(()), Err(Error::CoroutineUnresumable));
    thread.reset(body.clone())?;
    assert_eq!(thread.resume_for(100, 7)?, Progress::Yielded(8));
    assert_matches!(thread.resume::<()>(()), Err(Error::RuntimeError(text)) if text.contains("nothing\nstack traceback"));
    assert!(
        thread.is_error()
            && thread.reset(body.clone()).is_err()
            && thread.reset(body.clone()).is_ok()
    );
    assert!(lua.current_thread().is_running() && lua.current_thread().reset(body).is_err());
    Ok(())
}

#[test]
fn a_script_does_not_notice_its_pauses() -> Result<()> {
    let count =
        "local function count(n) local sum = 0 for i = 1, n do sum = sum + i end return sum end ";
    for &level in Level::ALL {
        let lua = Lua::builder().level(level).build()?;
        for body in [
            "return count(300)",
            "local s = 0 for v in coroutine.wrap(function() for i = 1, 3 do coroutine.yield(count(100)) end end) do s = s + v end return s",
            "return coroutine.wrap(function() return select(2, coroutine.resume(coroutine.create(count), 300)) end)()",
            "return select(2, pcall(function() error(count(300), 0) end))",
            "return setmetatable({}, { __index = function(_, n) return count(n) end })[300]",
            "local o = setmetatable({}, { __lt = function() return count(150) end, __concat = function() return count(150) end }) return tostring(o < o) .. (o .. 'x')",
            "return select('#', table.unpack({ count(100), count(100), count(100) }))",
        ] {
            let source = format!("{count}{body}");
            for work in [0, 1, 7, 100] {
                let (result, pauses) = in_slices(&lua, &source, work)?;
                assert_eq!(result, eval::<String>(&lua, &source), "{body}");
                assert!(pauses as u64 >= 250 / work.max(2), "{body}: {pauses} pauses for {work}");
            }
        }
    }
    Ok(())
}

#[test]
fn a_pause_waits_for_rust_code_and_comes_soon_after() -> Result<()> {
    let lua = Lua::new();
    lua.globals().set("call", lua.create_function(|_, f: Function| f.call::<()>(()))?)?;
    lua.globals()
        .set("resume", lua.create_function(|lua, f| lua.create_thread(f)?.resume::<()>(()))?)?;
    for call in [
        "table.sort({ 1, 2 }, f)",
        "('a'):gsub('a', f)",
        "call(f)",
        "resume(f)",
        "xpcall(error, f)",
    ] {
        let source = format!(
            "inside, after = 0, 0 local function f() for i = 1, 1000 do inside = i end end
             local _ = {call} for i = 1, 1000 do after = i end"
        );
        assert_eq!(thread(&lua, &source)?.resume_for::<()>(100, ())?, Progress::Paused);
        assert_matches!(eval::<(i32, i32)>(&lua, "inside, after"), (1000, 0..=20));
    }
    Ok(())
}

#[test]
fn the_work_limit_bounds_a_pause_that_cannot_come() -> Result<()> {
    let lua = Lua::sandboxed(Limits::new().work(10_000))?;
    let stuck = thread(&lua, "table.sort({ 1, 2 }, function() while true do end end)")?;
    assert_matches!(stuck.resume_for::<()>(100, ()), Err(Error::WorkLimitExceeded));
    assert!(stuck.is_error());
    assert_eq!(in_slices(&lua, "for i = 1, 1e5 do end return 'done'", 5000)?.0, "done");
    Ok(())
}

#[test]
fn a_paused_thread_is_the_hosts_to_finish_or_reset() -> Result<()> {
    let lua = Lua::builder().level(Level::Lua54).build()?;
    let source = "local _ <close> = setmetatable({}, { __close = function() closed = (closed or 0) + 1 end })
        coroutine.wrap(function() for i = 1, 1000 do end end)() return 'end'";
    let (finished, abandoned) = (thread(&lua, source)?, thread(&lua, source)?);
    for script in [&finished, &abandoned] {
        assert_eq!(script.resume_for::<()>(100, ())?, Progress::Paused);
        assert!(
            script.is_resumable()
                && !lua.load("return coroutine.resume(...)").call::<bool>(script)?
        );
    }
    assert_eq!(finished.resume::<String>(())?, "end");
    abandoned.reset(eval(&lua, "function() return closed end"))?;
    assert_eq!(abandoned.resume::<i32>(())?, 2);
    Ok(())
}
