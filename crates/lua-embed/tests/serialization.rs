//! serde, in both directions.

use std::collections::BTreeMap;

use lua_embed::{
    DeserializeOptions, Limits, Lua, LuaSerdeExt, Result, SerializeOptions, UserData, Value,
};
use pretty_assertions::assert_eq;
use serde::{Deserialize, Serialize};
use serde_json::json;

use crate::eval;

#[derive(Clone, Debug, Deserialize, PartialEq, Serialize)]
enum Shape {
    Dot,
    Circle(f64),
    Line(i32, i32),
    Group { members: Vec<Option<Shape>>, names: BTreeMap<i32, String>, nothing: () },
}

impl UserData for Shape {}

fn json(value: &impl Serialize) -> String {
    serde_json::to_string(value).unwrap_or_else(|error| error.to_string())
}

#[test]
fn every_kind_of_rust_value_comes_back() -> Result<()> {
    let lua = Lua::new();
    let members =
        vec![Some(Shape::Dot), None, Some(Shape::Circle(0.5)), Some(Shape::Line(1, 2)), None];
    let shape = Shape::Group { members, names: BTreeMap::from([(1, "one".into())]), nothing: () };
    assert_eq!(lua.from_value::<Shape>(lua.to_value(&shape)?)?, shape);
    let userdata = Value::UserData(lua.create_ser_userdata(shape.clone())?);
    assert_eq!((json(&userdata), lua.from_value(userdata)?), (json(&shape), shape));
    Ok(())
}

#[test]
fn an_empty_array_and_an_empty_map_stay_apart() -> Result<()> {
    let lua = Lua::new();
    let document = json!({ "array": [], "map": {}, "null": null });
    assert_eq!(lua.from_value::<serde_json::Value>(lua.to_value(&document)?)?, document);
    let empty: Value = eval(&lua, "{}");
    assert_eq!(
        (json(&empty), json(&empty.to_serializable().encode_empty_tables_as_array(true))),
        ("{}".into(), "[]".into())
    );
    assert!(lua.from_value::<Vec<i32>>(empty.clone())?.is_empty());
    empty.as_table().unwrap().set_metatable(Some(lua.array_metatable()))?;
    assert_eq!(json(&empty), "[]");
    let plain = SerializeOptions::new().set_array_metatable(false).serialize_unit_to_null(false);
    assert_eq!(json(&lua.to_value_with(&document, plain)?), r#"{"array":{},"map":{}}"#);
    Ok(())
}

#[test]
fn what_has_no_form_is_refused_or_skipped() -> Result<()> {
    let lua = Lua::new();
    let lenient =
        DeserializeOptions::new().deny_unsupported_types(false).deny_recursive_tables(false);
    for (source, complaint) in [
        ("{ a = 1, f = print }", "unsupported value type `function`"),
        ("local t = { a = 1 } t.t = t return t", "recursive table"),
    ] {
        let value: Value = eval(&lua, source);
        assert!(
            lua.from_value::<serde_json::Value>(value.clone())
                .unwrap_err()
                .to_string()
                .contains(complaint)
        );
        assert_eq!(lua.from_value_with::<serde_json::Value>(value, lenient)?, json!({ "a": 1 }));
    }
    let mixed: Value = eval(&lua, "{ 1, z = 2, a = 3 }");
    assert_eq!(json(&mixed), "[1]");
    assert_eq!(
        json(&mixed.to_serializable().detect_mixed_tables(true).sort_keys(true)),
        r#"{"1":1,"a":3,"z":2}"#
    );
    Ok(())
}

#[test]
fn whole_floats_are_integers_and_holes_are_null() -> Result<()> {
    let lua = Lua::new();
    assert_eq!(lua.from_value::<(u64, i8)>(eval(&lua, "{ 3e9, -4 / 2 }"))?, (3_000_000_000, -2));
    assert!(
        lua.from_value::<u8>(eval(&lua, "1.5")).is_err()
            && lua.from_value::<u8>(eval(&lua, "256.0")).is_err()
    );
    let detect =
        |source| json(&eval::<Value>(&lua, source).to_serializable().detect_mixed_tables(true));
    assert_eq!(
        [detect("{ 1, [4] = 4 }"), detect("{ 1, [9] = 9 }")],
        ["[1,null,null,4]", r#"{"1":1,"9":9}"#]
    );
    Ok(())
}

#[test]
fn wrappers_cannot_nest_without_end() {
    #[derive(Deserialize, Serialize)]
    struct Onion(Option<Box<Onion>>);

    let lua = Lua::new();
    assert!(lua.from_value::<Onion>(Value::Integer(1)).is_err());
    assert!(
        lua.to_value(&(0..300).fold(Onion(None), |inner, _| Onion(Some(Box::new(inner))))).is_err()
    );
}

#[test]
fn depth_and_sharing_cannot_exhaust_the_host() -> Result<()> {
    let lua = Lua::sandboxed(Limits::new().memory(256 << 10))?;
    assert_eq!(
        json(&eval::<Value>(&lua, "local t = {} for _ = 1, 500 do t = { t } end return t")),
        "recursion limit exceeded"
    );
    let shared: Value = eval(&lua, "local t = {} for _ = 1, 100 do t = { t, t } end return t");
    assert!(
        lua.from_value::<serde_json::Value>(shared).unwrap_err().to_string().contains("too large")
    );
    let deep = (0..200).fold(json!(1), |inner, _| serde_json::Value::Array(vec![inner]));
    assert!(lua.to_value(&deep).is_err());
    Ok(())
}
