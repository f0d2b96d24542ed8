//! Windows that inherit their defaults from a prototype: first through an `__index` function, and
//! then through an `__index` table, which does the same with no call.
//!
//! `cargo run -p perilune --example windows`

use perilune::{Lua, Result, Table, Value};

fn describe(lua: &Lua, window: &Table) -> Result<String> {
    lua.load("local w = ...; return ('%dx%d at (%d, %d)'):format(w.width, w.height, w.x, w.y)")
        .call(window)
}

fn run() -> Result<Vec<String>> {
    let lua = Lua::new();
    let prototype = lua.create_table_from([("x", 0), ("y", 0), ("width", 100), ("height", 100)])?;
    let metatable = lua.create_table()?;
    let window = lua.create_table_from([("x", 10), ("y", 20)])?;
    window.set_metatable(Some(metatable.clone()))?;

    // A function is called with the window and the key, for each key that the window lacks.
    lua.set_app_data(Vec::<String>::new());
    let defaults = prototype.clone();
    let look_up = lua.create_function(move |lua, (_, key): (Table, String)| {
        lua.app_data_mut::<Vec<String>>().into_iter().for_each(|mut asked| asked.push(key.clone()));
        defaults.get::<Value>(key)
    })?;
    metatable.set("__index", look_up)?;
    let by_function = describe(&lua, &window)?;
    let asked = lua.remove_app_data::<Vec<String>>().unwrap_or_default();

    // A table is indexed in the window's place. Nothing is copied, so a change shows at once.
    metatable.set("__index", &prototype)?;
    let by_table = describe(&lua, &window)?;
    prototype.set("width", 640)?;

    Ok(vec![
        format!("by a function: {by_function}, which was asked for {}", asked.join(" and ")),
        format!("by a table: {by_table}"),
        format!("with a wider prototype: {}", describe(&lua, &window)?),
        format!("its own width: {:?}", window.raw_get::<Option<i64>>("width")?),
    ])
}

fn main() -> Result<()> {
    run()?.iter().for_each(|line| println!("{line}"));
    Ok(())
}

#[test]
fn both_ways_give_the_defaults() {
    let expected = [
        "by a function: 100x100 at (10, 20), which was asked for width and height",
        "by a table: 100x100 at (10, 20)",
        "with a wider prototype: 640x100 at (10, 20)",
        "its own width: None",
    ];
    assert_eq!(run().unwrap(), expected);
}
