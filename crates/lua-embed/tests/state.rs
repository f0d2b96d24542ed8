//! Making a state, and what it keeps for its host.

use std::io::{self, Write};
use std::sync::{Arc, Mutex};

use lua_embed::state::{GcGenParams, GcIncParams, GcMode};
use lua_embed::{
    CapturedOutput, Error, Level, Lua, LuaOptions, Module, Result, StdLib, Table, Value,
};
use pretty_assertions::assert_eq;

use crate::{Witness, assert_matches, complaint, eval, run};

#[test]
fn libraries_can_be_chosen_and_added() -> Result<()> {
    let lua = Lua::new_with(StdLib::MATH, LuaOptions::new())?;
    run(&lua, "assert(math and pairs and not string and not require) math.mine = 1");
    lua.load_std_libs(StdLib::STRING | StdLib::MATH)?;
    assert_eq!(eval::<String>(&lua, "('x'):rep(math.mine)"), "x");
    assert_matches!(lua.load_std_libs(StdLib::DEBUG), Err(Error::SafetyError(_)));
    assert_matches!(Lua::new_with(StdLib::ALL, LuaOptions::new()), Err(Error::SafetyError(_)));
    run(&Lua::new(), "assert(io and os and not debug)");
    run(&Lua::builder().libraries(StdLib::ALL).build()?, "assert(debug)");
    Ok(())
}

#[test]
fn both_levels_can_live_side_by_side() -> Result<()> {
    let (old, new) =
        (Lua::builder().level(Level::Lua53).build()?, Lua::builder().level(Level::Lua54).build()?);
    assert_eq!([&old, &new].map(|lua| eval::<String>(lua, "_VERSION")), ["Lua 5.3", "Lua 5.4"]);
    assert_eq!(
        [&old, &new].map(|lua| lua.load("local x <const> = 1").exec().is_ok()),
        [false, true]
    );
    run(&old, "setmetatable({}, { __gc = function() error('late') end })");
    assert_matches!(old.gc_collect(), Err(Error::GarbageCollectorError(text)) if text.contains("late"));
    Ok(())
}

#[test]
fn output_goes_to_the_sink_up_to_its_capacity() -> Result<()> {
    let output = CapturedOutput::new(8);
    let lua = Lua::builder().output(output.clone()).build()?;
    run(&lua, "print(1, 2) io.write('ab') io.stdout:write(3)");
    assert_eq!(output.take(), b"1\t2\nab3");
    run(&lua, "assert(not io.write('0123456789'))");
    assert_eq!(output.take(), b"01234567");
    Ok(())
}

thread_local! {
    static GLOBALS: std::cell::RefCell<Option<Table>> = const { std::cell::RefCell::new(None) };
}

#[test]
fn a_sink_cannot_enter_its_own_state() -> Result<()> {
    struct Meddler(Arc<Mutex<Vec<String>>>);

    impl Write for Meddler {
        fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
            let error =
                GLOBALS.with_borrow(|globals| globals.as_ref().unwrap().set("x", 1)).unwrap_err();
            self.0.lock().unwrap().push(format!("{error:?}"));
            Ok(bytes.len())
        }

        fn flush(&mut self) -> io::Result<()> {
            Ok(())
        }
    }

    let errors = Arc::default();
    let lua = Lua::builder().output(Meddler(Arc::clone(&errors))).build()?;
    GLOBALS.set(Some(lua.globals()));
    run(&lua, "io.write('a')");
    assert_eq!(*errors.lock().unwrap(), ["StateBusy"]);
    lua.globals().set("x", 1)
}

#[test]
fn modules_come_from_the_host() -> Result<()> {
    let lua = Lua::builder()
        .search_files(false)
        .module_resolver(|name| match name {
            "broken" => Err(io::Error::other("the archive is damaged")),
            _ => Ok(name
                .strip_prefix("n.")
                .map(|number| Module::new("=n", format!("return {number}")))),
        })
        .build()?;
    lua.register_module("a", 1)?;
    lua.preload_module("b", lua.create_function(|_, name: String| Ok(name))?)?;
    assert_eq!(
        eval::<(i32, String, i32)>(&lua, "require 'a', require 'b', require 'n.3'"),
        (1, "b".into(), 3)
    );
    lua.unload_module("a")?;
    assert!(complaint(&lua, "require 'a'").contains("module 'a' not found"));
    assert!(
        crate::failure(&lua, "require 'broken'").to_string().contains("the archive is damaged")
    );
    Ok(())
}

#[test]
fn a_registry_key_keeps_its_value_until_it_expires() -> Result<()> {
    let (lua, witness) = (Lua::new(), Witness::default());
    let mut key = lua.create_registry_value(1)?;
    lua.replace_registry_value(&mut key, witness.clone())?;
    lua.gc_collect()?;
    assert!(lua.owns_registry_value(&key) && lua.registry_value::<Value>(&key)?.is_userdata());
    assert_matches!(Lua::new().registry_value::<Value>(&key), Err(Error::MismatchedRegistryKey));
    std::thread::spawn(move || drop(key)).join().unwrap();
    lua.gc_collect()?;
    assert_eq!(witness.clones(), 0);
    lua.set_named_registry_value("name", 5)?;
    assert_eq!(lua.named_registry_value::<i32>("name")?, 5);
    lua.unset_named_registry_value("name")?;
    assert_eq!(lua.named_registry_value::<Option<i32>>("name")?, None);
    Ok(())
}

#[test]
fn app_data_is_borrowed_type_by_type() {
    let lua = Lua::new();
    assert_eq!((lua.set_app_data(1), lua.set_app_data(2)), (None, Some(1)));
    let borrow = lua.app_data_ref::<i32>().unwrap();
    lua.set_app_data(vec!["a"]);
    lua.app_data_mut::<Vec<&str>>().unwrap().push("b");
    assert!(
        lua.try_app_data_mut::<i32>().is_err() && lua.try_set_app_data(3) == Err(3) && *borrow == 2
    );
    assert_eq!(lua.remove_app_data(), Some(vec!["a", "b"]));
    assert!(lua.app_data_ref::<Vec<&str>>().is_none());
}

#[test]
fn the_collector_can_be_steered() -> Result<()> {
    let lua = Lua::new();
    assert_matches!(
        lua.gc_set_mode(GcMode::Generational(GcGenParams::default())),
        GcMode::Incremental(_)
    );
    assert_matches!(
        lua.gc_set_mode(GcMode::Incremental(GcIncParams::default().pause(150))),
        GcMode::Generational(_)
    );
    lua.gc_stop();
    run(&lua, "for i = 1, 1e5 do local _ = {} end");
    assert!(!lua.gc_is_running() && lua.used_memory() > 2 << 20);
    lua.gc_restart();
    assert!((0..100_000).any(|_| lua.gc_step().unwrap()));
    lua.gc_collect()?;
    assert!(lua.used_memory() < 1 << 20);
    assert_eq!((lua.set_memory_limit(1 << 20)?, lua.set_memory_limit(0)?), (0, 1 << 20));
    Ok(())
}

#[test]
fn globals_and_type_metatables_can_be_replaced() -> Result<()> {
    let lua = Lua::new();
    lua.set_type_metatable::<bool>(Some(eval(
        &lua,
        "{ __len = function(b) return b and 1 or 0 end }",
    )));
    assert!(lua.type_metatable::<bool>().is_some() && lua.type_metatable::<f64>().is_none());
    lua.set_globals(lua.create_table_from([("only", true)])?)?;
    assert_eq!(eval::<(i32, Value)>(&lua, "#only, print"), (1, Value::Nil));
    Ok(())
}
