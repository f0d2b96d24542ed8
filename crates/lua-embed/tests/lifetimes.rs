//! Handles with the wrong state or none, and the end of a state.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::{Arc, Mutex};

use lua_embed::{
    AnyUserData, Error, Function, Lua, LuaString, ObjectLike, Result, Table, Thread, UserData,
    Value,
};
use pretty_assertions::assert_eq;

use crate::{Witness, assert_matches, eval, run};

#[test]
fn a_handle_of_another_state_is_refused_everywhere() -> Result<()> {
    let (lua, other) = (Lua::new(), Lua::new());
    let (table, function): (Table, Function) = eval(&other, "{}, print");
    let own: Function = eval(&lua, "function() return 1 end");
    let returns_it = table.clone();
    for result in [
        lua.globals().set("t", &table),
        lua.globals().raw_set(&table, 1),
        lua.globals().get(&table).map(|_: Value| ()),
        lua.globals().set("nested", vec![table.clone()]),
        lua.globals().set_metatable(Some(table.clone())),
        lua.globals().equals(&table).map(drop),
        lua.set_globals(table.clone()),
        lua.load("").set_environment(table.clone()).exec(),
        lua.create_thread(function.clone()).map(drop),
        lua.create_thread(own.clone())?.reset(function),
        lua.create_registry_value(&table).map(drop),
        own.call(Value::Table(table.clone())),
        own.bind(&table).map(drop),
        lua.create_function(move |_, ()| Ok(returns_it.clone()))?.call(()),
    ] {
        assert_matches!(crate::root_cause(&result.unwrap_err()), Error::MismatchedState);
    }
    assert_ne!(lua.globals(), other.globals());
    Ok(())
}

#[test]
fn a_handle_that_outlives_its_state_fails_clearly() -> Result<()> {
    let lua = Lua::new();
    let (table, function, text, thread): (Table, Function, LuaString, Thread) =
        eval(&lua, "{ 1 }, print, 'text', coroutine.create(print)");
    let (userdata, weak, chunk) =
        (lua.create_userdata(Witness::default())?, lua.weak(), lua.load("1"));
    drop(lua);
    assert!(weak.try_upgrade().is_none());
    for result in [
        table.clone().set(1, 1),
        function.call(()),
        text.to_str().map(drop),
        thread.resume(()),
        userdata.borrow::<Witness>().map(drop),
        userdata.call(()),
        chunk.exec(),
    ] {
        assert_matches!(result, Err(Error::StateClosed));
    }
    assert_matches!(&table.pairs::<i32, i32>().collect::<Vec<_>>()[..], [Err(Error::StateClosed)]);
    assert_eq!(format!("{table:?} {text:?}"), "Table(Ref(0x0)) <the Lua state has been closed>");
    let panic = catch_unwind(AssertUnwindSafe(|| table.raw_len())).unwrap_err();
    assert_eq!(panic.downcast_ref::<String>().unwrap(), "the Lua state has been closed");
    Ok(())
}

#[test]
fn the_last_owner_can_be_dropped_by_a_callback() -> Result<()> {
    let (lua, witness) = (Lua::new(), Witness::default());
    let owner = Mutex::new(Some(lua.clone()));
    lua.globals().set("kept", witness.clone())?;
    lua.globals().set(
        "leave",
        lua.create_function(move |_, ()| Ok(owner.lock().unwrap().take().is_some()))?,
    )?;
    let function: Function =
        eval(&lua, "function() leave() collectgarbage() return ('x'):rep(3) end");
    drop(lua);
    assert_eq!(function.call::<String>(())?, "xxx");
    assert_eq!(witness.clones(), 0);
    Ok(())
}

/// Uses its handle when it is dropped.
struct Reporter(Table, Arc<Mutex<Vec<bool>>>);

impl UserData for Reporter {}

impl Drop for Reporter {
    fn drop(&mut self) {
        self.1.lock().unwrap().push(self.0.clone().push("dropped").is_ok());
    }
}

#[test]
fn a_destructor_can_use_the_state_until_it_ends() -> Result<()> {
    let (lua, outcomes) = (Lua::new(), Arc::default());
    let log = lua.create_table()?;
    drop(lua.create_userdata(Reporter(log.clone(), Arc::clone(&outcomes)))?);
    lua.globals().set("kept", Reporter(log.clone(), Arc::clone(&outcomes)))?;
    lua.gc_collect()?;
    assert_eq!(log, ["dropped"]);
    drop(lua);
    assert_eq!(*outcomes.lock().unwrap(), [true, false]);
    Ok(())
}

#[test]
fn a_last_finalizer_can_call_the_host_and_even_keep_the_state() -> Result<()> {
    let (lua, witness) = (Lua::new(), Witness::default());
    let kept: Arc<Mutex<Option<_>>> = Arc::default();
    let place = Arc::clone(&kept);
    let keep = lua.create_function(move |_, text: LuaString| {
        Ok(place.lock().unwrap().replace(text.to_str()?).is_none())
    })?;
    lua.globals().set("keep", keep)?;
    lua.set_app_data(witness.clone());
    run(&lua, "last = setmetatable({}, { __gc = function() keep(('z'):rep(50)) end })");
    drop(lua);
    let text = kept.lock().unwrap().take().unwrap();
    assert_eq!((&*text, witness.clones()), (&*"z".repeat(50), 1));
    drop(text);
    assert_eq!(witness.clones(), 0);
    Ok(())
}

#[test]
fn handles_and_borrows_stored_in_a_state_do_not_keep_it() -> Result<()> {
    let (lua, witness) = (Lua::new(), Witness::default());
    let userdata: AnyUserData = lua.create_userdata(witness.clone())?;
    let (borrow, globals, weak) = (userdata.borrow::<Witness>()?, lua.globals(), lua.weak());
    lua.globals().set(
        "f",
        lua.create_function(move |_, ()| {
            Ok((borrow.clones(), globals.clone(), weak.try_upgrade().is_some()))
        })?,
    )?;
    lua.set_app_data((userdata, witness.clone()));
    drop(lua);
    assert_eq!(witness.clones(), 0);
    Ok(())
}

#[test]
fn objects_made_in_a_host_loop_are_collected() -> Result<()> {
    let (lua, witness) = (Lua::new(), Witness::default());
    let globals = lua.globals();
    for round in 0..40_000 {
        globals.set("latest", lua.create_sequence_from([format!("{round:100}")])?)?;
        globals.get::<Value>(round.to_string())?;
        lua.create_userdata(witness.clone())?;
    }
    assert!(
        lua.used_memory() < 4 << 20 && witness.clones() < 20_000,
        "{} {}",
        lua.used_memory(),
        witness.clones()
    );
    Ok(())
}
