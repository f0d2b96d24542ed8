//! Rust's types to Lua's and back.

use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet};
use std::ffi::CString;
use std::fmt::Debug;
use std::num::{NonZero, Wrapping};
use std::path::PathBuf;

use lua_embed::{
    BString, BorrowedStr, Either, FromLua, IntoLua, LightUserData, Lua, LuaString, MultiValue,
    Result, Value, Variadic,
};
use pretty_assertions::assert_eq;

use crate::eval;

/// Through a `Value`, and through the stack, which is another path.
#[track_caller]
fn round_trip<T: IntoLua + FromLua + Clone + PartialEq + Debug>(value: T) {
    let lua = Lua::new();
    assert_eq!(lua.convert::<T>(value.clone()).unwrap(), value);
    assert_eq!(lua.load("return ...").call::<T>(value.clone()).unwrap(), value);
}

#[test]
fn standard_types_come_back_as_they_went() {
    round_trip(false);
    round_trip(i64::MIN);
    round_trip(u32::MAX);
    round_trip(1u128 << 100);
    round_trip(0.1f32);
    round_trip('é');
    round_trip("a\0b".to_owned());
    round_trip(BString::from(b"\xff"));
    round_trip(CString::new("c").unwrap());
    round_trip(PathBuf::from("a/b"));
    round_trip(Some(1));
    round_trip(None::<String>);
    round_trip(vec![vec![1], vec![]]);
    round_trip([1.5, 2.5]);
    round_trip(HashMap::from([("a".to_owned(), 1)]));
    round_trip(BTreeMap::from([(-1, true), (5, false)]));
    round_trip(HashSet::from(["a".to_owned()]));
    round_trip(BTreeSet::from([1, 2, 7]));
    round_trip(NonZero::new(3u8).unwrap());
    round_trip(Wrapping(3));
    round_trip(Either::<i32, Vec<i32>>::Right(vec![1]));
    round_trip(LightUserData(std::ptr::without_provenance_mut(8)));
}

#[test]
fn numbers_are_coerced_but_never_truncated() {
    let lua = Lua::new();
    assert_eq!(
        eval::<(u8, u8, f64, String)>(&lua, "2.0, '0x10', '1e1', 1.0"),
        (2, 16, 10.0, "1.0".into())
    );
    for source in ["1.5", "256", "-1", "0/0", "math.huge", "'1.5'"] {
        let error = lua.load(source).eval::<u8>().unwrap_err();
        assert!(error.to_string().ends_with("to u8 (out of range)"), "{source}: {error}");
    }
    assert!(lua.load("2^63").eval::<i64>().is_err());
    assert_eq!(lua.pack(u64::MAX).unwrap(), Value::Number(2f64.powi(64)));
}

#[test]
fn a_mismatch_names_both_types() {
    let lua = Lua::new();
    let error = lua.load("true").eval::<Vec<String>>().unwrap_err();
    assert_eq!(error.to_string(), "error converting Lua boolean to Vec<String> (expected table)");
    let error = lua.load("{1}").eval::<[i32; 2]>().unwrap_err();
    assert_eq!(
        error.to_string(),
        "error converting Lua table to [i32; 2] (expected table of length 2, got 1)"
    );
    assert!(lua.load("'\\xff'").eval::<String>().is_err());
}

#[test]
fn lists_drop_extra_values_and_pad_missing_ones() -> Result<()> {
    let lua = Lua::new();
    assert_eq!(eval::<(i32, i32)>(&lua, "1, 2, 3"), (1, 2));
    let (first, second, rest): (i32, Option<i32>, MultiValue) = eval(&lua, "1");
    assert_eq!((first, second, rest.len()), (1, None, 0));
    let (_, rest): (i32, Variadic<i32>) = eval(&lua, "1, 2, 3");
    assert_eq!(*rest, [2, 3]);
    assert_eq!(lua.pack_multi(Err::<i32, _>("no"))?.into_vec(), [Value::Nil, lua.pack("no")?]);
    let sixteen = (1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, Variadic::from(vec![16, 17]));
    assert_eq!(
        lua.load("return select('#', ...), select(17, ...)").call::<(i32, i32)>(sixteen)?,
        (17, 17)
    );
    Ok(())
}

#[test]
fn strings_lend_their_bytes() -> Result<()> {
    let lua = Lua::new();
    let text: LuaString = eval(&lua, "'a\\0\\xff'");
    assert_eq!(*text.as_bytes_with_nul(), *b"a\0\xff\0");
    assert_eq!(lua.convert::<LuaString>(text.as_bytes_with_nul())?, b"a\0\xff\0");
    assert_eq!(
        (text.to_string_lossy(), format!("{text:?}")),
        ("a\0\u{fffd}".into(), r#"b"a\0\xff""#.into())
    );
    assert!(text.to_str().is_err());
    assert_eq!(
        text,
        Lua::new().load("return ...").call::<BString>(BString::from(&text.as_bytes()[..]))?
    );
    let borrowed: BorrowedStr = eval(&lua, "('x'):rep(100)");
    lua.gc_collect()?;
    drop(lua);
    assert_eq!(borrowed, "x".repeat(100));
    Ok(())
}

#[test]
fn the_alternate_form_shows_tables_and_survives_cycles() {
    let lua = Lua::new();
    let value: Value = eval(&lua, "{ { 'a' }, z = 1.5, ['no name'] = {} }");
    assert_eq!(
        format!("{value:#?}"),
        "{\n  [1] = {\n    \"a\",\n  },\n  [\"no name\"] = {},\n  z = 1.5,\n}"
    );
    let cycle: Value = eval(&lua, "local t = {} t.t = t return t");
    assert_eq!(format!("{cycle:#?}"), format!("{{\n  t = table: {:p},\n}}", cycle.to_pointer()));
    let deep: Value = eval(&lua, "local t = {} for _ = 1, 1e5 do t = { t } end return t");
    assert_eq!(format!("{deep:#?}").matches('{').count(), 100);
}
