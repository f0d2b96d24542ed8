//! The cost of single operations of the machine. Each iteration is one turn of a Lua loop, whose
//! own cost `loop/empty` shows. Whole programs are measured by `cargo xtask compare`.

#[path = "../tests/support/mod.rs"]
mod support;

use criterion::{Bencher, Criterion};
use lua_vm::Level;
use std::time::{Duration, Instant};
use support::{new_state, push_chunk};

/// A name, what runs once, and the body of a loop over `i`, which may put a result in `r`.
const CASES: &[(&str, &str, &str)] = &[
    ("loop/empty", "", ""),
    ("construct/empty", "", "r = {}"),
    ("construct/list", "", "r = { i, i, i, i }"),
    ("construct/record", "", "r = { x = i, y = i, z = i }"),
    ("construct/field by field", "", "r = {} r.x = i r.y = i r.z = i"),
    ("construct/computed keys", "local a, b = 'a', 'b'", "r = { [a] = i, [b] = i }"),
    ("construct/object", "local class = {}", "r = setmetatable({ x = i }, class)"),
    ("construct/append 100", "", "r = {} for j = 1, 100 do r[j] = j end"),
    ("read/field", "local t = { x = 1 }", "r = t.x"),
    ("read/absent field", "local t = { x = 1 }", "r = t.y"),
    ("read/global", "x = 1", "r = x"),
    ("read/element", "local t = list(1024)", "r = t[(i & 1023) + 1]"),
    ("read/string key", "local t, keys = map(1024)", "r = t[keys[(i & 1023) + 1]]"),
    (
        "read/sparse key",
        "local t = {} for j = 0, 1023 do t[j << 20] = j end",
        "r = t[(i & 1023) << 20]",
    ),
    ("read/traverse 100", "local t = map(100)", "for _, v in next, t do r = v end"),
    ("write/field", "local t = { x = 1 }", "t.x = i"),
    ("write/global", "x = 1", "x = i"),
    ("write/element", "local t = list(1024)", "t[(i & 1023) + 1] = i"),
    ("write/string key", "local t, keys = map(1024)", "t[keys[(i & 1023) + 1]] = i"),
    ("write/queue", "local t = {}", "t[i] = i t[i - 100] = nil"),
    ("index/function", "local t = with { __index = first }", "r = t.x"),
    ("index/many classes", "local t = {} for j = 0, 31 do t[j] = heir(4) end", "r = t[i & 31].x"),
    ("index/metatable per object", "local class = heir(4)", "r = with { __index = class }.x"),
    ("index/edited class", "local t, base = heir(4)", "base.x = nil base.x = i r = t.x"),
    ("metamethod/newindex", "local t = with { __newindex = first }", "t.x = i"),
    ("metamethod/add", "local t = with { __add = first }", "r = t + t"),
    ("metamethod/eq", "local m = { __eq = first } local t, u = with(m), with(m)", "r = t == u"),
    ("metamethod/lt", "local t = with { __lt = first }", "r = t < t"),
    ("metamethod/len", "local t = with { __len = first }", "r = #t"),
    ("metamethod/concat", "local t = with { __concat = first }", "r = t .. t"),
    ("metamethod/call", "local t = with { __call = first }", "r = t(i)"),
    ("call/lua", "", "r = first(i)"),
    ("call/tail", "local function f(a) return first(a) end", "r = f(i)"),
    ("call/vararg", "local function f(...) return ... end", "r = f(i, i, i)"),
    ("call/closure", "", "r = (function() return i end)()"),
    ("call/protected", "", "r = pcall(first, i)"),
    ("call/failing", "", "r = pcall(error, i)"),
    ("call/through rust", "", "r = call(first, i)"),
    ("call/coroutine", "local f = wrap(function() while true do yield(1) end end)", "r = f()"),
    ("collect/young beside old", "local old = tree(15)", "r = { i }"),
    ("collect/survivors", "local ring = {}", "ring[(i & 65535) + 1] = { i }"),
    ("collect/strings", "", "r = 'key' .. i"),
    ("collect/finalizers", "local m = { __gc = first }", "r = with(m)"),
    ("collect/weak keys", "local t = with { __mode = 'k' }", "t[{}] = i"),
    ("collect/whole heap of 32767 tables", "local old = tree(15)", "collect()"),
];

const DEPTHS: [u32; 5] = [0, 1, 2, 8, 32];

const HELPERS: &str = "
    local setmetatable, pcall, next = setmetatable, pcall, next
    local function first(a) return a end
    local function with(metatable) return setmetatable({}, metatable) end
    local function list(size) local t = {} for i = 1, size do t[i] = i end return t end
    local function tree(depth) return depth > 0 and { tree(depth - 1), tree(depth - 1) } end
    local function map(size)
        local t, keys = {}, {}
        for i = 1, size do keys[i] = 'key' .. i t[keys[i]] = i end
        return t, keys
    end
    local function heir(depth)
        local base = { x = 1, method = first }
        local t = base
        for _ = 1, depth do t = with { __index = t } end
        return t, base
    end";

fn measure(bencher: &mut Bencher<'_>, setup: &str, body: &str) {
    new_state(Level::Lua54).enter(|cx| {
        let run = format!("local r for i = 1, ... do {body} end");
        push_chunk(cx, &format!("{HELPERS} return function(...) {setup} yield() {run} end"));
        cx.call(0, Some(1)).unwrap();
        // The script yields between its set-up and its loop, so only the loop is timed.
        bencher.iter_custom(|iterations| {
            cx.set_top(1).unwrap();
            cx.push(cx.new_thread(cx.arg(1)).unwrap()).unwrap();
            cx.push(iterations as i64).unwrap();
            cx.resume(2, 1, false).unwrap();
            let start = Instant::now();
            cx.resume(2, 0, false).unwrap();
            start.elapsed()
        });
    });
}

fn main() {
    let mut criterion = Criterion::default()
        .sample_size(10)
        .nresamples(2000)
        .warm_up_time(Duration::from_millis(100))
        .measurement_time(Duration::from_millis(400))
        .configure_from_args();
    for (name, setup, body) in CASES {
        criterion.bench_function(name, |bencher| measure(bencher, setup, body));
    }
    for (name, body) in [("field", "r = t.x"), ("method", "r = t:method()")] {
        for depth in DEPTHS {
            criterion.bench_function(&format!("index/{name} at depth {depth}"), |bencher| {
                measure(bencher, &format!("local t = heir({depth})"), body);
            });
        }
    }
    criterion.final_summary();
}
