//! Tables, with and without their metamethods.

use lua_embed::{Error, Lua, ObjectLike, Result, Table, Value};
use pretty_assertions::assert_eq;

use crate::{assert_matches, eval};

#[test]
fn sequences_can_be_edited_anywhere() -> Result<()> {
    let lua = Lua::new();
    let list = lua.create_sequence_from([1, 2, 3])?;
    list.push(4)?;
    list.raw_push(5)?;
    list.raw_insert(1, 0)?;
    list.raw_remove(3)?;
    list.remove(1)?;
    assert_eq!(list, [1, 3, 4, 5]);
    assert_eq!((list.pop::<i32>()?, list.raw_pop::<i32>()?, list.len()?), (5, 4, 2));
    assert!(
        list.raw_insert(4, 0).is_err() && list.raw_remove(0).is_err() && list.remove(3).is_err()
    );
    list.set("key", false)?;
    assert!(list.contains_key("key")?);
    list.clear()?;
    assert!(list.is_empty() && list.pop::<Value>()?.is_nil());
    Ok(())
}

#[test]
fn metamethods_apply_except_in_raw_methods() -> Result<()> {
    let lua = Lua::new();
    let (object, log): (Table, Table) = eval(
        &lua,
        "local log = {}
         local base = setmetatable({ inherited = 1 }, { __index = function(_, key) return key .. '?' end })
         return setmetatable({}, { __index = base, __newindex = log, __len = function() return 7 end,
             __eq = function() return true end, __call = function(_, x) return -x end }), log",
    );
    assert_eq!(
        (object.get::<i32>("inherited")?, object.get::<String>("other")?),
        (1, "other?".into())
    );
    object.set("a", 1)?;
    object.push(2)?;
    object.raw_set("b", 3)?;
    assert_eq!(
        log.pairs().collect::<Result<Vec<(String, i32)>>>()?,
        [("a".into(), 1), ("8".into(), 2)]
    );
    assert_eq!(
        (object.raw_get::<Option<i32>>("inherited")?, object.raw_len(), object.call::<i32>(4)?),
        (None, 0, -4)
    );
    assert!(object.equals(&log)? && object != log);
    Ok(())
}

#[test]
fn bad_keys_and_endless_chains_are_errors() {
    let lua = Lua::new();
    let table: Table = eval(&lua, "local t = {} return setmetatable(t, { __index = t })");
    assert_matches!(table.set(Value::Nil, 1), Err(Error::RuntimeError(text)) if text.contains("index is nil"));
    assert_matches!(table.raw_set(f64::NAN, 1), Err(Error::RuntimeError(text)) if text.contains("index is NaN"));
    assert_matches!(table.get::<Value>(1), Err(Error::RuntimeError(text)) if text.contains("chain too long"));
    assert_matches!(
        lua.create_table_with_capacity(usize::MAX, usize::MAX),
        Err(Error::MemoryError(_))
    );
}

#[test]
fn a_walk_survives_removals_collections_and_bad_values() -> Result<()> {
    let lua = Lua::new();
    let table: Table =
        eval(&lua, "local t = { 1, 2 } for i = 3, 100 do t['k' .. i] = i end return t");
    let mut sum = 0;
    table.for_each(|key: Value, value: i32| {
        sum += value;
        table.set(key, Value::Nil)?;
        lua.gc_collect()
    })?;
    assert_eq!((sum, table.is_empty()), (5050, true));
    let mixed: Table = eval(&lua, "{ 1, 'x', 3, nil, 5 }");
    assert_eq!(
        mixed.sequence_values().map(Result::ok).collect::<Vec<_>>(),
        [Some(1), None, Some(3)]
    );
    Ok(())
}

#[test]
fn paths_lead_through_nested_tables() -> Result<()> {
    let lua = Lua::new();
    let root: Table = eval(&lua, "{ a = { { ['b \"c'] = 5 } } }");
    assert_eq!(root.get_path::<i32>(r#"a[1]["b \"c"]"#)?, 5);
    assert_eq!(root.get_path::<Option<i32>>("a[2]?.x.y")?, None);
    assert_eq!(root.get_path::<Table>(".a")?, root.get_path::<Table>("a")?);
    for path in ["a[2].x", "", "a.", "a[", "a[x]", "a['b]", "a b"] {
        assert!(root.get_path::<Value>(path).is_err(), "{path}");
    }
    Ok(())
}
