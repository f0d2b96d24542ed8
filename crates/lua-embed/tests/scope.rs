//! Lending what does not live for `'static`.

use std::cell::RefCell;
use std::panic::{AssertUnwindSafe, catch_unwind};

use lua_embed::{AnyUserData, Error, Lua, Progress, Result, UserData, UserDataMethods};
use pretty_assertions::assert_eq;

use crate::{Witness, assert_matches, eval, failure, root_cause, run};

#[derive(Debug)]
struct World(i32);

impl UserData for World {
    fn add_methods<M: UserDataMethods<Self>>(methods: &mut M) {
        methods.add_method("get", |_, this, ()| Ok(this.0));
        methods.add_method_mut("put", |_, this, n| Ok(std::mem::replace(&mut this.0, n)));
    }
}

struct View<'a>(&'a mut i32);

impl UserData for View<'_> {
    fn add_methods<M: UserDataMethods<Self>>(methods: &mut M) {
        methods.add_method_mut("put", |_, this, n| Ok(std::mem::replace(this.0, n)));
    }
}

#[test]
fn everything_works_inside_the_scope_and_nothing_after_it() -> Result<()> {
    let lua = Lua::new();
    let (mut calls, mut world, fixed, mut number, mut other) = (0, World(0), World(2), 0, 0);
    lua.scope(|scope| {
        let globals = lua.globals();
        globals.set(
            "count",
            scope.create_function_mut(|_, n| Ok(std::mem::replace(&mut calls, n)))?,
        )?;
        globals.set("world", scope.create_userdata_ref_mut(&mut world)?)?;
        globals.set("fixed", scope.create_userdata_ref(&fixed)?)?;
        globals.set("view", scope.create_userdata(View(&mut number))?)?;
        globals.set("other", scope.create_userdata(View(&mut other))?)?;
        run(
            &lua,
            "count(1) world:put(fixed:get()) view:put(3) put, put_view = world.put, view.put",
        );
        assert_matches!(root_cause(&failure(&lua, "fixed:put(1)")), Error::UserDataBorrowMutError);
        assert_matches!(
            root_cause(&failure(&lua, "view.put(other, 1)")),
            Error::UserDataTypeMismatch
        );
        Ok(())
    })?;
    assert_eq!((calls, world.0, number), (1, 2, 3));
    assert_matches!(root_cause(&failure(&lua, "count(1)")), Error::CallbackDestructed);
    for source in
        ["world:get()", "fixed:get()", "view:put(1)", "put(world, 1)", "put_view(view, 1)"]
    {
        assert_matches!(root_cause(&failure(&lua, source)), Error::UserDataDestructed);
    }
    Ok(())
}

#[test]
fn no_borrow_of_a_lent_value_can_outlast_a_call() -> Result<()> {
    let (lua, mut world) = (Lua::new(), World(4));
    lua.scope(|scope| {
        let lent = scope.create_userdata_ref_mut(&mut world)?;
        assert_matches!(lent.borrow::<World>(), Err(Error::UserDataTypeMismatch));
        assert_matches!(lent.borrow_mut::<World>(), Err(Error::UserDataTypeMismatch));
        assert_matches!(lent.take::<World>(), Err(Error::UserDataTypeMismatch));
        assert_matches!(lent.destroy(), Err(Error::UserDataTypeMismatch));
        lent.borrow_mut_scoped(|world: &mut World| world.0 += 1)
    })?;
    assert_eq!(world.0, 5);
    Ok(())
}

#[test]
fn a_panic_ends_the_scope_in_full() -> Result<()> {
    let (lua, witness, order) = (Lua::new(), Witness::default(), RefCell::new(Vec::new()));
    let outcome = catch_unwind(AssertUnwindSafe(|| {
        lua.scope(|scope| {
            let captured = witness.clone();
            lua.globals().set("f", scope.create_function(move |_, ()| Ok(captured.clones()))?)?;
            lua.globals().set("u", scope.create_userdata(witness.clone())?)?;
            scope.add_destructor(|| std::panic::resume_unwind(Box::new(())));
            scope.add_destructor(|| order.borrow_mut().push(witness.clones()));
            Ok(())
        })
    }));
    assert!(outcome.is_err());
    assert_eq!(*order.borrow(), [0]);
    assert_matches!(root_cause(&failure(&lua, "f()")), Error::CallbackDestructed);
    Ok(())
}

#[test]
fn a_placeholder_serves_a_script_that_is_paused_anywhere() -> Result<()> {
    let (lua, mut world) = (Lua::new(), World(0));
    let placeholder: AnyUserData = lua.create_placeholder::<World>()?;
    let script = lua.create_thread(eval(
        &lua,
        "function(world) for _ = 1, 50 do world:put(world:get() + 1) end end",
    ))?;
    let mut frames = 0;
    while lua.scope(|scope| {
        scope.lend(&placeholder, &mut world).and_then(|()| script.resume_for::<()>(1, &placeholder))
    })? == Progress::Paused
    {
        frames += 1;
        assert_matches!(placeholder.borrow_scoped(|_: &World| ()), Err(Error::UserDataDestructed));
    }
    assert!(world.0 == 50 && frames >= 49, "{world:?} {frames}");

    let (mut second, mut text, ordinary) =
        (World(0), String::new(), lua.create_userdata(World(0))?);
    let mut third = World(0);
    lua.scope(|scope| {
        scope.lend(&placeholder, &mut world)?;
        assert_matches!(scope.lend(&placeholder, &mut second), Err(Error::UserDataBorrowMutError));
        assert_matches!(scope.lend(&placeholder, &mut text), Err(Error::UserDataTypeMismatch));
        assert_matches!(scope.lend(&ordinary, &mut third), Err(Error::UserDataTypeMismatch));
        Ok(())
    })
}
