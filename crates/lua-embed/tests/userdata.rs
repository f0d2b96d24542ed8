//! Rust values in Lua.

use lua_embed::{
    AnyUserData, Error, Function, Held, Lua, MetaMethod, ObjectLike, Result, Table, UserData,
    UserDataFields, UserDataMethods, UserDataRef, Value,
};
use pretty_assertions::assert_eq;

use crate::{Witness, assert_matches, complaint, eval, failure, root_cause, run};

#[derive(Clone, Debug, PartialEq)]
struct Account(i64);

impl UserData for Account {
    fn add_fields<F: UserDataFields<Self>>(fields: &mut F) {
        fields.add_field("EMPTY", Account(0));
        fields.add_field_method_get("balance", |_, this| Ok(this.0));
        fields.add_field_method_set("balance", |_, this, amount| {
            this.0 = amount;
            Ok(())
        });
        fields.add_field_function_get("note", |_, this| this.named_user_value::<Value>("note"));
        fields.add_field_function_set("note", |_, this, note: Value| {
            this.set_named_user_value("note", note)
        });
    }

    fn add_methods<M: UserDataMethods<Self>>(methods: &mut M) {
        methods.add_function("new", |_, amount| Ok(Account(amount)));
        methods.add_method("reading", |_, _, f: Function| f.call::<()>(()));
        methods.add_method_mut("changing", |_, _, f: Function| f.call::<()>(()));
        methods.add_method_once("close", |_, this, ()| Ok(this.0));
        methods.add_meta_method(MetaMethod::Add, |_, this, other: UserDataRef<Self>| {
            Ok(Account(this.0 + other.0))
        });
        methods.add_meta_method(MetaMethod::Index, |_, _, key: String| Ok(format!("no {key}")));
    }
}

fn bank() -> Result<Lua> {
    let lua = Lua::new();
    lua.globals().set("Account", lua.create_proxy::<Account>()?)?;
    run(&lua, "a = Account.new(5)");
    Ok(lua)
}

#[test]
fn fields_methods_and_metamethods_are_found_in_order() -> Result<()> {
    let lua = bank()?;
    run(&lua, "for i = 1, 100 do a.balance = a.balance + 1 end a.note = 'mine'");
    assert_eq!(
        eval::<(i64, i64, String, String)>(
            &lua,
            "(a + a).balance, Account.EMPTY.balance, a.note, a.colour"
        ),
        (210, 0, "mine".into(), "no colour".into())
    );
    assert_eq!(
        complaint(&lua, "a.colour = 1"),
        "runtime error: attempt to set an unknown field 'colour'"
    );
    let account: AnyUserData = lua.globals().get("a")?;
    account.set("balance", 7)?;
    assert_eq!(
        (account.get::<i64>("balance")?, account.type_name()?.to_string_lossy()),
        (7, "Account".into())
    );
    assert!(
        account.is::<Account>()
            && lua.globals().get::<AnyUserData>("Account")?.is_proxy::<Account>()
    );
    Ok(())
}

#[test]
fn a_wrong_self_is_refused() -> Result<()> {
    let lua = bank()?;
    lua.globals().set("other", Witness::default())?;
    for source in [
        "a.reading(other, print)",
        "a.reading(io.stdout, print)",
        "Account:changing(print)",
        "a.close(other)",
    ] {
        assert!(complaint(&lua, source).ends_with("userdata is not expected type"), "{source}");
    }
    assert_eq!(
        complaint(&lua, "a.reading(1)"),
        "bad argument `self` to `Account.reading`: error converting Lua number to userdata (expected userdata of type 'Account')"
    );
    Ok(())
}

#[test]
fn borrows_follow_rusts_rules() -> Result<()> {
    let lua = bank()?;
    run(&lua, "a:reading(function() a:reading(function() end) end)");
    assert_matches!(
        root_cause(&failure(&lua, "a:changing(function() return a.balance end)")),
        Error::UserDataBorrowError
    );
    for inner in ["a.balance = 1", "a:close()"] {
        let error = failure(&lua, &format!("a:reading(function() {inner} end)"));
        assert_matches!(root_cause(&error), Error::UserDataBorrowMutError);
    }
    let account: AnyUserData = lua.globals().get("a")?;
    let borrow = account.borrow::<Account>()?;
    assert_matches!(account.destroy(), Err(Error::UserDataBorrowMutError));
    assert_matches!(account.borrow::<String>(), Err(Error::UserDataTypeMismatch));
    drop((account, lua));
    assert_eq!(*borrow, Account(5));
    Ok(())
}

#[test]
fn a_value_that_is_gone_fails_every_use() -> Result<()> {
    let (lua, witness) = (bank()?, Witness::default());
    assert_eq!(eval::<i64>(&lua, "reading = a.reading; return a:close()"), 5);
    for source in [
        "return a.balance",
        "a.x = 1",
        "return a + a",
        "return #a",
        "tostring(a)",
        "reading(a, print)",
    ] {
        assert_matches!(root_cause(&failure(&lua, source)), Error::UserDataDestructed);
    }
    let userdata = lua.create_userdata(witness.clone())?;
    userdata.destroy()?;
    assert!(witness.clones() == 0 && !userdata.is::<Witness>());
    assert_matches!(userdata.take::<Witness>(), Err(Error::UserDataDestructed));
    Ok(())
}

#[test]
fn any_type_can_be_registered_with_tables_as_fallbacks() -> Result<()> {
    let lua = Lua::new();
    let (defaults, overflow): (Table, Table) = eval(&lua, "{ colour = 'grey' }, {}");
    lua.register_userdata_type::<String>(|registry| {
        registry.add_method("len", |_, this, ()| Ok(this.len()));
        registry.add_field_method_set("text", |_, this, text| {
            *this = text;
            Ok(())
        });
        registry.add_meta_field(MetaMethod::Index, defaults);
        registry.add_meta_field(MetaMethod::NewIndex, overflow.clone());
        registry.add_meta_field(MetaMethod::Type, "Text");
    })?;
    lua.globals().set("s", AnyUserData::wrap(String::new()))?;
    assert_eq!(
        eval::<(i32, String)>(&lua, "s.text = 'moon'; s.extra = 1; return s:len(), s.colour"),
        (4, "grey".into())
    );
    assert_eq!(overflow.get::<i32>("extra")?, 1);
    assert!(eval::<String>(&lua, "tostring(s)").starts_with("Text: "));
    Ok(())
}

#[test]
fn the_metatable_is_guarded() -> Result<()> {
    let lua = bank()?;
    let metatable = lua.globals().get::<AnyUserData>("a")?.metatable()?;
    metatable.set(MetaMethod::Len, eval::<Function>(&lua, "function(a) return a.balance end"))?;
    assert_eq!(eval::<(i64, bool)>(&lua, "#a, getmetatable(a)"), (5, false));
    assert_matches!(metatable.set("__index", 1), Err(Error::MetaMethodRestricted(_)));
    assert!(metatable.pairs::<Value>().all(|pair| pair.unwrap().0 != "__metatable"));
    let finalized = lua.register_userdata_type::<u8>(|registry| {
        registry.add_meta_method("__gc", |_, _, ()| Ok(()))
    });
    assert_matches!(finalized, Err(Error::MetaMethodRestricted(_)));
    let misindexed =
        lua.register_userdata_type::<u8>(|registry| registry.add_meta_field("__index", 1));
    assert_matches!(misindexed, Err(Error::MetaMethodTypeError { .. }));
    Ok(())
}

#[test]
fn a_type_is_known_by_its_bare_name_and_its_debug_string() -> Result<()> {
    let lua = Lua::new();
    let inside_a_closure = || {
        struct Local;

        lua.register_userdata_type::<Local>(|registry| {
            registry.add_meta_method(MetaMethod::ToDebugString, |_, _, ()| Ok("for debugging"));
        })?;
        lua.create_any_userdata(Local)
    };
    let userdata = inside_a_closure()?;
    assert_eq!(userdata.type_name()?, "Local");
    assert_eq!(format!("{:#?}", userdata.to_value()), "for debugging");
    Ok(())
}

struct Node {
    _witness: Witness,
    next: Option<Held>,
}

impl UserData for Node {
    fn add_fields<F: UserDataFields<Self>>(fields: &mut F) {
        fields
            .add_field_method_get("next", |_, this| this.next.as_ref().map(Held::get).transpose());
        fields.add_field_method_set("next", |lua, this, next: Value| {
            this.next = Some(lua.hold(next)?);
            Ok(())
        });
    }
}

fn with_nodes(witness: &Witness) -> Result<Lua> {
    let (lua, witness) = (Lua::new(), std::sync::Arc::downgrade(&witness.0));
    let new = lua.create_function(move |lua, next: Value| {
        let witness = Witness(witness.upgrade().unwrap());
        lua.create_userdata_with(|this| {
            Ok(Node { _witness: witness, next: Some(this.hold(next)?) })
        })
    })?;
    lua.globals().set("node", new)?;
    Ok(lua)
}

#[test]
fn a_cycle_through_held_values_lives_while_reachable_and_no_longer() -> Result<()> {
    let witness = Witness::default();
    let lua = with_nodes(&witness)?;
    run(
        &lua,
        "ring = node(); local first = ring; ring.next = node({ function() return first end })",
    );
    lua.gc_collect()?;
    assert_eq!((witness.clones(), eval::<bool>(&lua, "ring.next.next[1]() == ring")), (2, true));
    run(&lua, "ring = nil");
    lua.gc_collect()?;
    assert_eq!(witness.clones(), 0);
    run(&lua, "for _ = 1, 1e5 do local n = node() n.next = n end");
    assert!(witness.clones() < 50_000, "{}", witness.clones());
    Ok(())
}

#[test]
fn a_held_value_goes_when_it_is_replaced_or_its_owner_does() -> Result<()> {
    let witness = Witness::default();
    let lua = with_nodes(&witness)?;
    run(&lua, "head = node(node()); head.next = 1");
    lua.gc_collect()?;
    assert_eq!(witness.clones(), 1);
    run(
        &lua,
        "setmetatable({ node({ 7 }) }, { __gc = function(t) seen = t[1].next[1] end }) collectgarbage()",
    );
    assert_eq!(eval::<i32>(&lua, "seen"), 7);
    let orphan = lua.create_userdata(witness.clone())?.hold(lua.create_table()?)?;
    lua.gc_collect()?;
    assert_matches!(orphan.get(), Err(Error::UserDataDestructed));
    assert!(lua.hold(1).is_err());
    Ok(())
}

#[cfg(feature = "userdata-wrappers")]
#[test]
fn a_shared_pointer_has_the_members_of_its_contents() -> Result<()> {
    use std::sync::{Arc, Mutex};

    let (lua, shared) = (Lua::new(), Arc::new(Mutex::new(Account(1))));
    lua.globals().set("shared", shared.clone())?;
    lua.globals().set("frozen", Arc::new(Account(2)))?;
    run(&lua, "shared.balance = shared.balance + frozen.balance");
    let guard = shared.lock().unwrap();
    assert_eq!(*guard, Account(3));
    assert_matches!(
        root_cause(&failure(&lua, "return shared.balance")),
        Error::UserDataBorrowError
    );
    assert_matches!(
        root_cause(&failure(&lua, "frozen.balance = 1")),
        Error::UserDataBorrowMutError
    );
    Ok(())
}
