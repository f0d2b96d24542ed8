// A host program that visits the whole API. It is compiled once against each crate, under the name
// `mlua`. Addresses, tracebacks and the order of `pairs` are left out of what it prints.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::{Arc, Mutex};
use std::time::Duration;

use mlua::prelude::*;
use mlua::{
    AnyUserData, Either, Error, Function, HookTriggers, MetaMethod, MultiValue, Table, Thread,
    Value, Variadic,
};
use serde::{Deserialize, Serialize};

#[derive(Default)]
struct Report(Vec<String>);

/// The variants from the outside in, and the first line of the text.
fn summary(error: &Error) -> String {
    let variant = |layer: &(dyn std::error::Error + 'static)| {
        format!("{layer:?}").chars().take_while(char::is_ascii_alphabetic).collect::<String>()
    };
    let layers: Vec<_> = error.chain().map(variant).collect();
    format!("{}: {}", layers.join("/"), error.to_string().lines().next().unwrap_or_default())
}

impl Report {
    fn add<T: std::fmt::Debug>(&mut self, what: &str, result: LuaResult<T>) {
        let outcome = result.map_or_else(|error| summary(&error), |value| format!("{value:?}"));
        self.0.push(format!("{what} => {outcome}"));
    }

    fn run(&mut self, lua: &Lua, scripts: &[&str]) {
        for script in scripts {
            self.add(
                script,
                lua.load(*script)
                    .set_name("=script")
                    .eval::<MultiValue>()
                    .map(MultiValue::into_vec),
            );
        }
    }
}

macro_rules! note {
    ($report:ident: $($expression:expr;)*) => {
        $($report.add(&stringify!($expression).replace('\n', " "), (|| Ok($expression))());)*
    };
}

pub fn tour() -> LuaResult<Vec<String>> {
    let mut report = Report::default();
    for part in
        [conversions, tables, functions, userdata, scopes, threads, state, serialization, tasks]
    {
        part(&Lua::new(), &mut report)?;
    }
    Ok(report.0)
}

fn conversions(lua: &Lua, report: &mut Report) -> LuaResult<()> {
    macro_rules! each {
        ($($type:ty),*) => {$(
            for source in ["nil", "true", "0", "300", "-1", "2.0", "1.5", "1e19", "'7'", "'é'", "'\\xff'", "{1, 2}", "{a = 1}"] {
                report.add(&format!("{source} as {}", stringify!($type)), lua.load(source).eval::<$type>());
            }
        )*};
    }
    each!(
        bool,
        u8,
        i64,
        u64,
        f32,
        char,
        String,
        LuaString,
        Box<str>,
        std::ffi::CString,
        mlua::BString,
        Option<i32>
    );
    each!(Vec<i32>, [i32; 2], BTreeMap<String, i32>, BTreeSet<String>, Either<i32, String>, std::num::NonZero<i32>);
    note! { report:
        lua.pack(u64::MAX)?;
        lua.pack_multi((1, "two", Variadic::from_iter([3.5, 4.0])))?;
        lua.pack_multi(Err::<i32, _>("no"))?;
        lua.unpack_multi::<(i32, Option<i32>, MultiValue)>(lua.pack_multi(1)?)?;
        lua.coerce_string(Value::Number(1.0))?;
        lua.coerce_integer(lua.pack("0x10")?)?;
        Value::Number(1.0).to_string()?;
        Value::Integer(1) == Value::Number(1.0);
        lua.create_string("a")? < lua.create_string("b")?;
        lua.create_string("moon")?.as_bytes_with_nul().to_vec();
        format!("{:#?}", lua.load("{ 1, { 2 }, name = 'x', ['a b'] = {}, [false] = 1.5 }").eval::<Value>()?);
    }
    Ok(())
}

fn tables(lua: &Lua, report: &mut Report) -> LuaResult<()> {
    let list = lua.create_sequence_from([1, 2, 3])?;
    let elements = || list.sequence_values().collect::<LuaResult<Vec<i32>>>();
    let object: Table = lua
        .load("setmetatable({ n = 1, tree = { { leaf = 5 } }, get = function(self, x) return self.n + x end }, { __index = { d = 4 }, __len = function() return 9 end, __call = function(_, x) return x end, __tostring = function() return 'it' end })")
        .eval()?;
    note! { report:
        (list.push(4)?, list.raw_insert(1, 0)?, elements()?);
        (list.pop::<i32>()?, list.raw_remove(2)?, elements()?);
        (list.remove(1)?, elements()?);
        list.raw_insert(9, 0)?;
        list.raw_remove(9)?;
        list.remove(9)?;
        list == [2, 3];
        list.set(Value::Nil, 1)?;
        (list.clear()?, list.is_empty(), list.raw_pop::<Value>()?, list.pop::<Value>()?);
        (object.get::<i32>("d")?, object.raw_get::<Value>("d")?, object.len()?, object.raw_len());
        (object.call::<i32>(7)?, object.call_method::<i32>("get", 2)?, object.to_string()?);
        object.call_function::<()>("missing", ())?;
        object.get_path::<i32>("tree[1].leaf")?;
        object.get_path::<Value>("tree[2]?.leaf")?;
        object.get_path::<Value>("tree[2].leaf")?;
    }
    Ok(())
}

#[derive(Debug)]
struct Refusal(i32);

impl std::fmt::Display for Refusal {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "refused with {}", self.0)
    }
}

impl std::error::Error for Refusal {}

fn functions(lua: &Lua, report: &mut Report) -> LuaResult<()> {
    let globals = lua.globals();
    globals.set("add", lua.create_function(|_, (a, b): (i64, u8)| Ok(a + i64::from(b)))?)?;
    globals.set(
        "sum",
        lua.create_function(|_, terms: Variadic<f64>| Ok(terms.iter().sum::<f64>()))?,
    )?;
    globals.set(
        "refuse",
        lua.create_function(|_, code| {
            Err::<(), _>(Refusal(code)).into_lua_err().context("asking")
        })?,
    )?;
    globals.set("call", lua.create_function(|_, f: Function| f.call::<MultiValue>(()))?)?;
    globals.set("once", lua.create_function_mut(|_, f: Function| f.call::<()>(()))?)?;
    globals.set("parse", Function::wrap(|text: String| text.parse::<i32>()))?;
    globals.set(
        "try",
        Function::wrap_raw(|text: String| text.parse::<i32>().map_err(|error| error.to_string())),
    )?;
    globals.set(
        "where",
        lua.create_function(|lua, ()| {
            Ok(lua.inspect_stack(1, |call| {
                format!("{:?} {:?} {:?}", call.current_line(), call.names(), call.source())
            }))
        })?,
    )?;
    report.run(
        lua,
        &[
            "add(1, 2)",
            "add(1, 256)",
            "add()",
            "sum(1, '2', 3.5)",
            "sum(1, {})",
            "refuse(3)",
            "call(function() refuse(4) end)",
            "call(function() error('inner') end)",
            "type(select(2, pcall(refuse, 1)))",
            "once(function() once(print) end)",
            "parse('12')",
            "parse('x')",
            "try('x')",
            "error()",
            "error(setmetatable({}, { __tostring = function() return 'mine' end }))",
            "x = = 1",
            "if x then",
            "local function f() return (where()) end return (f())",
            "debug",
        ],
    );
    let pair: Function =
        lua.load("function(a, b, ...) return a, b, marker end").set_name("@pair.lua").eval()?;
    note! { report:
        lua.load("refuse(5)").exec().unwrap_err().downcast_ref::<Refusal>().map(|refusal| refusal.0);
        pair.bind(1)?.call::<(i32, i32)>(2)?;
        pair.info();
        globals.get::<Function>("print")?.info();
        lua.load(pair.dump(false)).call::<i32>(8)?;
        lua.load(pair.dump(true)).set_mode(LuaChunkMode::Text).exec()?;
        pair.environment() == Some(lua.globals());
        (pair.set_environment(lua.create_table_from([("marker", 3)])?)?, pair.call::<MultiValue>(())?);
        lua.load("y").set_environment(lua.create_table_from([("y", 6)])?).eval::<i32>()?;
        lua.load(std::path::Path::new("no such file")).exec()?;
    }
    Ok(())
}

#[derive(Clone, Copy, Debug, Serialize)]
struct Vector(f64, f64);

impl LuaUserData for Vector {
    fn add_fields<F: LuaUserDataFields<Self>>(fields: &mut F) {
        fields.add_field("dimensions", 2);
        fields.add_field_method_get("x", |_, this| Ok(this.0));
        fields.add_field_method_set("x", |_, this, x| Ok(this.0 = x));
        fields.add_field_function_get("tag", |_, this| this.user_value::<Value>());
        fields.add_field_function_set("tag", |_, this, tag: Value| this.set_user_value(tag));
    }

    fn add_methods<M: LuaUserDataMethods<Self>>(methods: &mut M) {
        methods.add_function("new", |_, (x, y)| Ok(Vector(x, y)));
        methods.add_method("length", |_, this, ()| Ok(this.0.hypot(this.1)));
        methods.add_method_mut("during", |_, _, f: Function| f.call::<()>(()));
        methods.add_method_once("finish", |_, this, ()| Ok(this.1));
        methods.add_meta_method(MetaMethod::ToString, |_, this, ()| {
            Ok(format!("({}, {})", this.0, this.1))
        });
        methods.add_meta_function(
            MetaMethod::Add,
            |_, (a, b): (LuaUserDataRef<Self>, LuaUserDataRef<Self>)| {
                Ok(Vector(a.0 + b.0, a.1 + b.1))
            },
        );
    }
}

struct Gauge(i32);

fn userdata(lua: &Lua, report: &mut Report) -> LuaResult<()> {
    lua.register_userdata_type::<Gauge>(|registry| {
        registry.add_field_method_get("level", |_, this| Ok(this.0))
    })?;
    lua.register_userdata_type::<String>(|registry| {
        registry.add_method("len", |_, this, ()| Ok(this.len()));
        registry.add_meta_method(MetaMethod::Index, |_, this, index: usize| {
            Ok(this.chars().nth(index))
        });
    })?;
    let globals = lua.globals();
    globals.set("Vector", lua.create_proxy::<Vector>()?)?;
    globals.set("gauge", AnyUserData::wrap(Gauge(4)))?;
    globals.set("text", AnyUserData::wrap(String::from("moon")))?;
    globals.set("bare", AnyUserData::wrap(1u8))?;
    report.run(
        lua,
        &[
            "v = Vector.new(3, 4)",
            "v:length(), v.x, v.dimensions, Vector.dimensions, v.other",
            "tostring(v + v)",
            "v + 1",
            "v.x = 'a'",
            "v.tag = 'kept'; return v.tag",
            "v.length()",
            "v.length(1)",
            "v.length(text)",
            "Vector:length()",
            "v:during(function() v:length() end)",
            "getmetatable(v)",
            "gauge.level",
            "text:len(), text[1]",
            "bare.x",
            "w = Vector.new(1, 2); return w:finish()",
            "w:length()",
            "tostring(w)",
            "(pcall(function() return gauge.other end))",
            "(pcall(function() v.other = 1 end))",
            "v.other = 1",
            "gauge.other",
        ],
    );
    let vector: AnyUserData = globals.get("v")?;
    note! { report:
        (vector.is::<Vector>(), vector.is::<Gauge>(), vector.type_name()?, globals.get::<AnyUserData>("Vector")?.is_proxy::<Vector>());
        (vector.get::<f64>("x")?, vector.call_method::<f64>("length", ())?);
        (vector.borrow::<Vector>()?, vector.borrow_mut::<Vector>()?);
        vector.borrow::<String>()?;
        (vector.set_named_user_value("a", 1)?, vector.named_user_value::<i32>("a")?, vector.nth_user_value::<Value>(7)?);
        vector.nth_user_value::<Value>(0)?;
        vector.metatable()?.get::<Value>("__gc")?;
        vector.metatable()?.contains(MetaMethod::Add)?;
        vector.take::<Vector>()?;
        vector.borrow::<Vector>()?;
        vector.is::<Vector>();
    }
    Ok(())
}

struct Tally<'a>(&'a mut i32);

impl LuaUserData for Tally<'_> {
    fn add_methods<M: LuaUserDataMethods<Self>>(methods: &mut M) {
        methods.add_method_mut("add", |_, this, n: i32| Ok(*this.0 += n));
    }
}

fn scopes(lua: &Lua, report: &mut Report) -> LuaResult<()> {
    let (mut calls, mut total, mut moving, fixed) = (0, 0, Vector(0.0, 0.0), Vector(1.0, 1.0));
    lua.scope(|scope| {
        let globals = lua.globals();
        globals.set("count", scope.create_function_mut(|_, ()| Ok(calls += 1))?)?;
        globals.set("tally", scope.create_userdata(Tally(&mut total))?)?;
        globals.set("moving", scope.create_userdata_ref_mut(&mut moving)?)?;
        globals.set("fixed", scope.create_userdata_ref(&fixed)?)?;
        report.run(
            lua,
            &["count(); tally:add(5); moving.x = fixed.x + 1", "fixed.x = 2", "fixed + fixed"],
        );
        report.add(
            "borrow_scoped",
            globals.get::<AnyUserData>("fixed")?.borrow_scoped(|it: &Vector| it.0),
        );
        Ok(())
    })?;
    report.add("lent", Ok((calls, total, moving)));
    report.run(lua, &["count()", "tally:add(1)", "moving.x"]);
    Ok(())
}

fn threads(lua: &Lua, report: &mut Report) -> LuaResult<()> {
    let body: Function = lua
        .load("function(a) local b = coroutine.yield(a + 1) assert(b, 'no b') return b end")
        .set_name("=body")
        .eval()?;
    let thread: Thread = lua.create_thread(body.clone())?;
    let lines = Arc::new(Mutex::new(Vec::new()));
    let seen = lines.clone();
    note! { report:
        (thread.resume::<i32>(1)?, thread.status(), thread.resume::<i32>(5)?, thread.status());
        thread.resume::<()>(())?;
        (thread.reset(body.clone())?, thread.resume::<i32>(1)?, thread.resume::<()>(())?);
        thread.status();
        thread.reset(body.clone()).is_err();
        (thread.reset(body.clone())?, thread.status(), lua.current_thread().status());
        lua.set_hook(HookTriggers::EVERY_LINE, move |_, debug| {
            seen.lock().unwrap().push((debug.event(), debug.current_line()));
            Ok(LuaVmState::Continue)
        })?;
        (lua.load("local a = 1\nlocal b = 2\nreturn a + b").exec()?, lua.remove_hook(), lines.lock().unwrap().clone());
        thread.set_hook(HookTriggers::EVERY_LINE, |_, _| Ok(LuaVmState::Yield))?;
        (thread.resume::<MultiValue>(1)?, thread.status(), thread.resume::<MultiValue>(())?);
        lua.set_global_hook(HookTriggers::new().every_nth_instruction(100), |_, _| Err(Error::runtime("enough")))?;
        lua.load("while true do end").exec()?;
        lua.load("coroutine.wrap(function() while true do end end)()").exec()?;
    }
    Ok(())
}

fn state(lua: &Lua, report: &mut Report) -> LuaResult<()> {
    let mut key = lua.create_registry_value("first")?;
    lua.set_warning_function(|lua, text, _| Ok(drop(lua.set_app_data(text.to_owned()))));
    note! { report:
        (lua.replace_registry_value(&mut key, 2)?, lua.registry_value::<i32>(&key)?);
        Lua::new().registry_value::<Value>(&key)?;
        (lua.set_named_registry_value("a", 1)?, lua.named_registry_value::<i32>("a")?);
        (lua.set_app_data(1), lua.set_app_data(2), lua.app_data_ref::<i32>().map(|n| *n), lua.remove_app_data::<i32>());
        (lua.load("warn('careful')").exec()?, lua.remove_app_data::<String>());
        (lua.register_module("answer", 42)?, lua.load("(require 'answer')").eval::<i32>()?);
        (lua.preload_module("name", lua.create_function(|_, name: String| Ok(name))?)?, lua.load("(require 'name')").eval::<String>()?);
        Lua::new_with(LuaStdLib::MATH, LuaOptions::new())?.load("math.pi, string").eval::<(f64, Value)>()?;
        Lua::new_with(LuaStdLib::ALL, LuaOptions::new()).map(drop)?;
        lua.load_std_libs(LuaStdLib::DEBUG)?;
        (lua.gc_stop(), lua.gc_is_running(), lua.gc_restart(), lua.gc_collect()?);
        lua.set_memory_limit(4 << 20)?;
        lua.load("local t = {} for i = 1, 1e9 do t[i] = i end").exec()?;
        lua.weak().try_upgrade().is_some();
    }
    Ok(())
}

#[derive(Debug, Deserialize, Serialize)]
enum Shape {
    Dot,
    Circle(f64),
    Line(i32, i32),
    Box { width: u8, tags: Vec<String>, note: Option<String> },
}

fn serialization(lua: &Lua, report: &mut Report) -> LuaResult<()> {
    let json = |value: mlua::SerializableValue<'_>| {
        serde_json::to_string(&value.sort_keys(true)).map_err(Error::runtime)
    };
    lua.globals().set("vector", lua.create_ser_userdata(Vector(1.0, 2.0))?)?;
    lua.globals().set("null", lua.null())?;
    for source in [
        "{}",
        "{ 1, 2, x = 3 }",
        "{ b = { null }, a = 1.5 }",
        "{ print }",
        "{ vector }",
        "local t = {} t.t = t return t",
        "'Dot'",
        "{ Circle = 2 }",
        "{ Line = { 1, 2 } }",
        "{ Line = { 1 } }",
        "{ Box = { width = 2, tags = {} } }",
        "{ Box = { width = 300 } }",
        "'Blob'",
    ] {
        let value: Value = lua.load(source).eval()?;
        report.add(source, json(value.to_serializable()));
        let lenient =
            value.to_serializable().deny_unsupported_types(false).deny_recursive_tables(false);
        report.add(
            source,
            json(lenient.detect_mixed_tables(true).encode_empty_tables_as_array(true)),
        );
        report.add(source, lua.from_value::<serde_json::Value>(value.clone()));
        report.add(
            source,
            lua.from_value::<Shape>(value)
                .map_err(|error| Error::runtime(matches!(error, Error::DeserializeError(_)))),
        );
    }
    let shapes = [Shape::Dot, Shape::Line(1, 2), Shape::Box { width: 1, tags: vec![], note: None }];
    note! { report:
        json(lua.to_value(&shapes)?.to_serializable())?;
        json(lua.to_value_with(&shapes, LuaSerializeOptions::new().set_array_metatable(false).serialize_none_to_null(false))?.to_serializable())?;
    }
    Ok(())
}

fn tasks(lua: &Lua, report: &mut Report) -> LuaResult<()> {
    lua.globals().set(
        "later",
        lua.create_async_function(|_, n: i32| async move {
            tokio::time::sleep(Duration::from_millis(1)).await;
            if n < 0 { Err(Error::runtime("negative")) } else { Ok(n + 1) }
        })?,
    )?;
    lua.globals().set(
        "count",
        lua.create_async_function(|lua, n: i32| async move {
            for i in 1..=n {
                lua.yield_with::<()>(i).await?;
            }
            Ok(())
        })?,
    )?;
    tokio::runtime::Builder::new_current_thread().enable_time().build()?.block_on(async {
        for script in [
            "later(later(1))",
            "later(-1)",
            "later('x')",
            "(pcall(later, -1))",
            "coroutine.yield(1); return 2",
        ] {
            report.add(script, lua.load(script).eval_async::<MultiValue>().await);
        }
        report.add("without an async call", Ok(lua.load("later(1)").exec().is_err()));
    });
    report.run(lua, &["local next = coroutine.wrap(count); return next(3), next(), next()"]);
    Ok(())
}
