//! Chunks, and calls in both directions.

use lua_embed::{Chunk, ChunkMode, Error, Function, Lua, MultiValue, Result, Variadic};
use pretty_assertions::assert_eq;

use crate::{assert_matches, complaint, eval, failure, root_cause, run};

#[test]
fn a_chunk_is_an_expression_or_statements() -> Result<()> {
    let lua = Lua::new();
    assert_eq!((eval::<i32>(&lua, "1 + 1"), eval::<i32>(&lua, "x = 3 return x")), (2, 3));
    assert_matches!(failure(&lua, "if x then"), Error::SyntaxError { incomplete_input: true, .. });
    assert_matches!(failure(&lua, "x = = 1"), Error::SyntaxError { incomplete_input: false, .. });
    assert_eq!(lua.load("").name(), format!("@{}:{}", file!(), line!()));
    let environment = lua.create_table()?;
    lua.load("y = x or 'unseen'").set_environment(environment.clone()).exec()?;
    assert_eq!(environment.get::<String>("y")?, "unseen");
    lua.globals().set("later", Chunk::wrap("return 5"))?;
    assert_eq!(eval::<i32>(&lua, "later()"), 5);
    Ok(())
}

#[test]
fn a_file_is_read_as_it_was_saved() -> Result<()> {
    let path = std::path::Path::new(env!("CARGO_TARGET_TMPDIR")).join("embedded-script.lua");
    std::fs::write(&path, "\u{feff}#!/usr/bin/env lua\r\nerror('here')")?;
    let lua = Lua::new();
    assert!(
        lua.load(path.as_path())
            .exec()
            .unwrap_err()
            .to_string()
            .contains("embedded-script.lua:2: here")
    );
    std::fs::remove_file(&path)?;
    let error = lua.load(path).exec().unwrap_err();
    assert_eq!(error.downcast_ref().map(std::io::Error::kind), Some(std::io::ErrorKind::NotFound));
    Ok(())
}

#[test]
fn a_bad_argument_is_named_by_its_position() -> Result<()> {
    let lua = Lua::new();
    lua.globals().set("f", lua.create_function(|_, _: (i32, i32, u8)| Ok(()))?)?;
    assert_eq!(
        complaint(&lua, "f(1, 2, 300)"),
        "bad argument #3: error converting Lua integer to u8 (out of range)"
    );
    Ok(())
}

#[test]
fn a_mutable_callback_cannot_reenter_itself() -> Result<()> {
    let lua = Lua::new();
    lua.globals().set("once", lua.create_function_mut(|_, f: Function| f.call::<()>(()))?)?;
    assert_matches!(
        root_cause(&failure(&lua, "once(function() once(type) end)")),
        Error::RecursiveMutCallback
    );
    run(&lua, "once(function() end)");
    Ok(())
}

#[test]
fn plain_functions_can_be_wrapped() -> Result<()> {
    let (lua, mut total) = (Lua::new(), 0);
    lua.globals().set("parse", Function::wrap(|text: String| text.parse::<i32>()))?;
    lua.globals().set("try", Function::wrap_raw(|n: i32| if n > 0 { Ok(n) } else { Err("no") }))?;
    lua.globals().set(
        "add",
        Function::wrap_raw_mut(move |a: i32, b: i32| {
            total += a * b;
            total
        }),
    )?;
    assert_eq!(
        eval::<(i32, i32, i32, String)>(&lua, "parse '7', add(2, 3), add(1, 1), select(2, try(0))"),
        (7, 6, 7, "no".into())
    );
    assert!(failure(&lua, "parse 'x'").downcast_ref::<std::num::ParseIntError>().is_some());
    Ok(())
}

#[test]
fn a_bound_function_can_yield() -> Result<()> {
    let lua = Lua::new();
    let bound = eval::<Function>(&lua, "coroutine.yield").bind((1, 2))?.bind(3)?;
    assert_eq!(*lua.create_thread(bound.clone())?.resume::<Variadic<i32>>(4)?, [1, 2, 3, 4]);
    assert_matches!(bound.bind(Variadic::from_iter(0..255)), Err(Error::BindError));
    Ok(())
}

#[test]
fn functions_can_be_inspected_dumped_and_copied() -> Result<()> {
    let lua = Lua::new();
    let (count, sibling): (Function, Function) = eval(
        &lua,
        "local n = 0\nreturn function(step) n = n + step\nreturn n, mark end, function() return mark end",
    );
    let info = count.info();
    assert_eq!(
        (info.what, info.line_defined, info.last_line_defined, info.num_params),
        ("Lua", Some(2), Some(3), 1)
    );
    assert!(count.set_environment(lua.create_table_from([("mark", 9)])?)?);
    assert_eq!(count.call::<(i32, i32)>(1)?, (1, 9));
    assert_eq!(sibling.environment(), Some(lua.globals()));
    assert_eq!((count.deep_clone()?.call::<i32>(10)?, count.call::<i32>(1)?), (11, 2));
    let binary = eval::<Function>(&lua, "function(x) return x * 2 end").dump(true);
    assert_eq!(lua.load(&binary).call::<i32>(21)?, 42);
    assert_matches!(
        lua.load(&binary).set_mode(ChunkMode::Text).exec(),
        Err(Error::SyntaxError { .. })
    );
    assert_matches!(lua.load(&binary[..binary.len() - 3]).exec(), Err(Error::SyntaxError { .. }));
    Ok(())
}

#[test]
fn too_many_values_are_an_error() -> Result<()> {
    let lua = Lua::new();
    let count: Function = eval(&lua, "function(...) return select('#', ...) end");
    assert_matches!(count.call::<i32>(Variadic::from_iter(0..1_100_000)), Err(Error::StackError));
    assert_eq!(count.call::<i32>(Variadic::from_iter(0..100_000))?, 100_000);
    Ok(())
}

#[test]
fn recursion_through_callbacks_ends_in_an_error_on_a_small_stack() {
    let recurse = || {
        let lua = Lua::new();
        lua.globals()
            .set("call", lua.create_function(|_, f: Function| f.call::<MultiValue>(())).unwrap())
            .unwrap();
        let resume = lua.create_function(|lua, f| lua.create_thread(f)?.resume::<()>(()));
        lua.globals().set("resume", resume.unwrap()).unwrap();
        let index = lua
            .create_function(|_, (table, key): (lua_embed::Table, String)| table.get::<i32>(key));
        lua.globals().set("index", index.unwrap()).unwrap();
        for source in [
            "local function f() call(f) end f()",
            "local function f() resume(f) end f()",
            "return setmetatable({}, { __index = index }).x",
        ] {
            assert!(complaint(&lua, source).contains("stack overflow"), "{source}");
        }
    };
    std::thread::Builder::new().stack_size(2 << 20).spawn(recurse).unwrap().join().unwrap();
}
