// What the benchmark times. It is compiled once against each crate, under the name `mlua`.

use mlua::prelude::*;

/// A name, a number of repetitions, and what does that many and gives a checksum.
pub type Workload = (&'static str, i64, Box<dyn Fn(i64) -> i64>);

struct Counter(i64);

impl LuaUserData for Counter {
    fn add_methods<M: LuaUserDataMethods<Self>>(methods: &mut M) {
        methods.add_method("plus", |_, this, n: i64| Ok(this.0 + n));
        methods.add_method_mut("put", |_, this, n: i64| Ok(std::mem::replace(&mut this.0, n)));
    }
}

struct Point(i64);

impl LuaUserData for Point {
    fn add_fields<F: LuaUserDataFields<Self>>(fields: &mut F) {
        fields.add_field_method_get("x", |_, this| Ok(this.0));
        fields.add_field_method_set("x", |_, this, x| {
            this.0 = x;
            Ok(())
        });
    }

    fn add_methods<M: LuaUserDataMethods<Self>>(methods: &mut M) {
        methods.add_method("plus", |_, this, n: i64| Ok(this.0 + n));
    }
}

fn state() -> LuaResult<Lua> {
    let lua = Lua::new();
    let globals = lua.globals();
    globals.set("add", lua.create_function(|_, (a, b): (i64, i64)| Ok(a + b))?)?;
    globals.set("measure", lua.create_function(|_, text: LuaString| Ok(text.as_bytes().len()))?)?;
    globals.set("width", lua.create_function(|_, table: LuaTable| table.get::<i64>("width"))?)?;
    globals.set("new", lua.create_function(|_, n| Ok(Counter(n)))?)?;
    globals.set("counter", Counter(1))?;
    globals.set("point", Point(1))?;
    lua.load("window = { width = 3, height = 4 }; list = {}; for i = 1, 1024 do list[i] = i end")
        .exec()?;
    Ok(lua)
}

/// Repeats a statement in Lua.
fn script(name: &'static str, statement: &str) -> Workload {
    let source = format!(
        "local add, counter, point, sum = add, counter, point, 0; for i = 1, ... do {statement} end; return sum"
    );
    let lua = state().unwrap();
    let function = lua.load(source).into_function().unwrap();
    (name, 20_000, Box::new(move |count| (&lua, function.call(count).unwrap()).1))
}

/// Repeats a step in Rust, with the value of a Lua expression.
fn host<T: FromLua + 'static>(
    name: &'static str,
    expression: &str,
    step: impl Fn(&Lua, &T, i64) -> LuaResult<i64> + 'static,
) -> Workload {
    let lua = state().unwrap();
    let subject = lua.load(expression).eval().unwrap();
    (
        name,
        20_000,
        Box::new(move |count| (0..count).map(|i| step(&lua, &subject, i).unwrap()).sum()),
    )
}

pub fn workloads() -> Vec<Workload> {
    vec![
        script("Lua calls Rust, two integers", "sum = add(sum, i)"),
        script("Lua calls Rust, a string", "sum = sum + measure('regolith')"),
        script("Lua calls Rust, a table", "sum = sum + width(window)"),
        host(
            "Rust calls Lua, two integers",
            "function(a, b) return a + b end",
            |_, f: &LuaFunction, i| f.call((i, 1)),
        ),
        host("Rust calls Lua, a string", "function(s) return #s end", |_, f: &LuaFunction, _| {
            f.call("regolith")
        }),
        script("userdata method", "sum = sum + counter:plus(i)"),
        script("userdata method, `&mut self`", "sum = sum + counter:put(i)"),
        script("userdata method, type with fields", "sum = sum + point:plus(i)"),
        script("userdata field, read and write", "point.x = i; sum = sum + point.x"),
        script("making a userdata", "sum = sum + new(i):plus(1)"),
        host("table read, integer key", "list", |_, list: &LuaTable, i| list.get(i % 1024 + 1)),
        host("table write, integer key", "list", |_, list: &LuaTable, i| {
            list.set(i % 1024 + 1, i).map(|()| 1)
        }),
        host("table read, string key", "window", |_, window: &LuaTable, _| window.get("height")),
        host("table write, string key", "window", |_, window: &LuaTable, i| {
            window.set("height", i).map(|()| 1)
        }),
        host(
            "table read, through `__index`",
            "setmetatable({}, { __index = window })",
            |_, window: &LuaTable, _| window.get("height"),
        ),
        host("making a table of two fields", "nil", |lua, _: &LuaValue, i| {
            let table = lua.create_table()?;
            table.set("x", i)?;
            table.set("y", i).map(|()| 1)
        }),
        host(
            "resuming a coroutine",
            "coroutine.create(function() while true do coroutine.yield(1) end end)",
            |_, thread: &LuaThread, _| thread.resume(()),
        ),
        (
            "making and dropping a state",
            20,
            Box::new(|count| (0..count).map(|_| drop(Lua::new())).count() as i64),
        ),
    ]
}
