//! What a sandbox promises.

use std::time::Duration;

use lua_embed::{Error, Function, Level, Limits, Lua, Result, StdLib};
use pretty_assertions::assert_eq;

use crate::{Witness, assert_matches, eval, failure, run};

const PRELUDE: &str = "function spin() while true do end end";

/// Scripts that never end, or not for a long time, each hiding somewhere else.
const RUNAWAYS: &[&str] = &[
    "spin()",
    "::again:: goto again",
    "local function f() return f() end f()",
    "while true do pcall(spin) end",
    "while true do xpcall(spin, spin) end",
    "xpcall(error, spin)",
    "while true do coroutine.resume(coroutine.create(spin)) end",
    "coroutine.wrap(function() pcall(coroutine.wrap(spin)) end)()",
    "setmetatable({}, { __gc = spin }) collectgarbage()",
    "return setmetatable({}, { __index = spin }).x",
    "error(setmetatable({}, { __tostring = spin }))",
    "pcall(load, spin)",
    "pcall(table.sort, { 1, 2 }, spin)",
    "pcall(string.gsub, 'a', 'a', spin)",
    "pcall(string.find, ('a'):rep(40), ('a*'):rep(40) .. 'b')",
    "pcall(string.rep, 'x', 3e7)",
    "pcall(table.move, {}, 1, 1 << 60, 2)",
    "pcall(table.concat, setmetatable({}, { __index = type }), '', 1, 1 << 60)",
    "pcall(table.sort, setmetatable({}, { __len = function() return 1 << 30 end, __index = type, __newindex = type }))",
    "while true do swallow(spin) end",
];

fn sandbox(level: Level, limits: Limits) -> Result<Lua> {
    let lua = Lua::builder().level(level).sandbox(limits).build()?;
    lua.globals()
        .set("swallow", lua.create_function(|_, f: Function| Ok(f.call::<()>(()).is_ok()))?)?;
    run(&lua, PRELUDE);
    Ok(lua)
}

#[track_caller]
fn assert_usable(lua: &Lua) {
    assert_eq!(
        eval::<i32>(
            lua,
            "local n = 0 for i = 1, 100 do n = n + i end return coroutine.wrap(math.abs)(n)"
        ),
        5050
    );
}

#[test]
fn the_work_limit_holds_everywhere_and_the_state_goes_on() -> Result<()> {
    for &level in Level::ALL {
        let lua = sandbox(level, Limits::new().work(50_000))?;
        for source in RUNAWAYS {
            let error = failure(&lua, &format!("do {source} end"));
            assert!(matches!(error, Error::WorkLimitExceeded), "{source}: {error}");
            assert_usable(&lua);
        }
    }
    Ok(())
}

#[test]
fn nothing_runs_after_the_stop() -> Result<()> {
    let lua = sandbox(Level::Lua54, Limits::new().work(10_000))?;
    let source = "local _ <close> = setmetatable({}, { __close = function() ran = true end }) swallow(spin) ran = true";
    assert_matches!(failure(&lua, source), Error::WorkLimitExceeded);
    assert!(!eval::<bool>(&lua, "ran"));
    Ok(())
}

#[test]
fn work_is_counted_closely_and_anew_for_each_call() -> Result<()> {
    let lua = sandbox(Level::Lua54, Limits::new().work(1000))?;
    for _ in 0..10 {
        run(&lua, "for i = 1, 900 do end");
    }
    assert_matches!(failure(&lua, "n = 0 while true do n = n + 1 end"), Error::WorkLimitExceeded);
    assert_matches!(eval::<i32>(&lua, "n"), 990..=1001);
    assert_matches!(
        lua.create_thread(eval(&lua, "spin"))?.resume::<()>(()),
        Err(Error::WorkLimitExceeded)
    );
    lua.gc_collect()?;
    lua.set_limits(Limits::NONE);
    run(&lua, "for i = 1, 1e5 do end");
    assert_eq!(lua.limits(), Limits::NONE);
    Ok(())
}

#[test]
fn a_callback_can_charge_for_its_own_work() -> Result<()> {
    let lua = sandbox(Level::Lua54, Limits::new().work(10_000))?;
    lua.globals().set(
        "toil",
        lua.create_function(|lua, ()| -> Result<()> {
            loop {
                lua.charge(100)?
            }
        })?,
    )?;
    assert_matches!(failure(&lua, "pcall(toil)"), Error::WorkLimitExceeded);
    Ok(())
}

#[test]
fn finalizers_cannot_hang_a_collection_or_the_end_of_the_state() -> Result<()> {
    let (lua, witness) = (sandbox(Level::Lua54, Limits::new().work(10_000))?, Witness::default());
    lua.globals().set("witness", witness.clone())?;
    run(
        &lua,
        "kept = setmetatable({}, { __gc = spin }) dropped = setmetatable({}, { __gc = spin })",
    );
    run(&lua, "dropped = nil");
    assert_matches!(lua.gc_collect(), Err(Error::WorkLimitExceeded));
    assert_usable(&lua);
    drop(lua);
    assert_eq!(witness.clones(), 0);
    Ok(())
}

#[test]
fn the_time_limit_stops_a_script() -> Result<()> {
    let lua = sandbox(Level::Lua54, Limits::NONE)?;
    lua.set_limits(Limits::NONE.time(Duration::from_millis(5)));
    assert_matches!(failure(&lua, "while true do pcall(spin) end"), Error::TimeLimitExceeded);
    lua.set_limits(Limits::NONE.time(Duration::MAX));
    assert_usable(&lua);
    Ok(())
}

#[test]
fn another_thread_can_interrupt() -> Result<()> {
    let lua = sandbox(Level::Lua54, Limits::NONE)?;
    let (handle, (started, start)) = (lua.interrupt_handle(), std::sync::mpsc::channel());
    lua.globals()
        .set("started", lua.create_function(move |_, ()| Ok(started.send(()).is_ok()))?)?;
    let remote = handle.clone();
    let watchdog = std::thread::spawn(move || start.recv().map(|()| remote.interrupt()));
    assert_matches!(
        failure(&lua, "started() while true do pcall(coroutine.wrap(spin)) end"),
        Error::Interrupted
    );
    watchdog.join().unwrap().unwrap();
    assert_usable(&lua);
    handle.interrupt();
    assert_matches!(failure(&lua, "x = 1"), Error::Interrupted);
    handle.interrupt();
    handle.cancel();
    assert_usable(&lua);
    Ok(())
}

#[test]
fn the_memory_cap_holds_and_the_state_goes_on() -> Result<()> {
    let lua = sandbox(Level::Lua54, Limits::NONE.memory(1 << 20))?;
    lua.globals().set(
        "fail",
        lua.create_function(|_, ()| Err::<(), _>(Error::runtime("x".repeat(10_000))))?,
    )?;
    for source in [
        "local t = {} for i = 1, 1e9 do t[i] = {} end",
        "local s = 'x' while true do s = s .. s end",
        "return ('x'):rep(1 << 30)",
        "local function f() return 1 + f() end f()",
        "local t = {} for i = 1, 1e9 do t[i] = coroutine.create(spin) end",
        "local t = {} for i = 1, 200 do t[i] = select(2, pcall(fail)) end return ('x'):rep(1e5)",
    ] {
        assert_matches!(failure(&lua, source), Error::MemoryError(_));
        assert!(lua.used_memory() < 3 << 19, "{source}");
        assert_usable(&lua);
    }
    assert_matches!(lua.create_string(vec![0; 2 << 20]), Err(Error::MemoryError(_)));
    assert_matches!(lua.create_sequence_from((0..).filter(|_| true)), Err(Error::MemoryError(_)));
    assert_usable(&lua);
    Ok(())
}

#[test]
fn garbage_alone_never_trips_the_cap() -> Result<()> {
    let lua = sandbox(Level::Lua54, Limits::NONE.memory(1 << 20))?;
    let (text, witness) = ("x".repeat(300_000), Witness::default());
    let copy = text.clone();
    lua.globals()
        .set("make", lua.create_function(move |_, ()| Ok((copy.clone(), vec![0; 5000])))?)?;
    lua.gc_stop();
    run(&lua, "for i = 1, 50 do make() local _ = ('y'):rep(3e5) end");
    for _ in 0..20 {
        lua.globals().set("text", text.as_str())?;
        lua.globals().set("text", false)?;
        assert_matches!(failure(&lua, "error { ('z'):rep(3e5) }"), Error::Script(_));
    }
    for round in 0..5_000 {
        lua.create_function(move |_, ()| Ok(round))?;
        lua.create_userdata(witness.clone())?.set_user_value(round.to_string())?;
        lua.create_thread(eval(&lua, "spin"))?;
    }
    Ok(())
}

#[test]
fn nothing_reaches_outside() -> Result<()> {
    let lua = Lua::builder().libraries(StdLib::ALL).sandbox(Limits::new()).build()?;
    let names = "local names = {} for name in pairs(...) do names[#names + 1] = name end
        table.sort(names) return table.concat(names, ' ')";
    let names_in =
        |library| lua.load(names).call::<String>(eval::<lua_embed::Table>(&lua, library));
    assert_eq!(names_in("io")?, "flush stdout type write");
    assert_eq!(names_in("os")?, "clock date difftime time");
    run(
        &lua,
        "assert(not (debug or dofile or loadfile or package.loadlib or package.searchpath or package.loaded.debug))",
    );
    run(
        &lua,
        "package.path = './?.toml' assert(select(2, pcall(require, 'Cargo')):find('not found'))",
    );
    run(&lua, "assert(not load(string.dump(function() end), 'binary', 'b'))");
    let binary = lua.load("return 1").into_function()?.dump(false);
    assert_matches!(lua.load(binary).exec(), Err(Error::SyntaxError { .. }));
    assert_matches!(lua.load_std_libs(StdLib::DEBUG), Err(Error::SafetyError(_)));

    let small = Lua::builder().libraries(StdLib::NONE).sandbox(Limits::new()).build()?;
    small.load_std_libs(StdLib::ALL_SAFE)?;
    run(&small, "assert(os.time and not os.execute and not io.open and not dofile)");
    Ok(())
}
