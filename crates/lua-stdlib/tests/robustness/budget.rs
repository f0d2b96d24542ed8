//! Work is counted in proportion to the time that it takes, so no script outruns a budget.

use lua_vm::Level;
use pretty_assertions::assert_eq;

use crate::{chunk, new_state, run, set_budget};

const LARGE_VALUES: &str = "
    long, twin, blanks = ('x'):rep(100000), ('x'):rep(100000), (' '):rep(100000)
    list, emptied, cleared, keyed = {}, {}, {}, { [long] = 1 }
    for i = 1, 10000 do list[i], emptied[i], cleared[-i] = i, i, i end
    package.loaded.list, gapped = list, {}
    for i = 1, 10000 do gapped[-i] = i end
    for i = 2, 9999 do gapped[-i] = nil end
    for i = 1, 9999 do emptied[i], cleared[-i - 1] = nil end";

/// Each takes time in proportion to one of the large values.
const COSTLY: &[&str] = &[
    "local _ = long == twin",
    "local _ = long < twin",
    "local _ = long .. twin",
    "local _ = keyed[twin]",
    "keyed[twin] = 2",
    "rawequal(long, twin)",
    "rawget(keyed, twin)",
    "rawset(keyed, twin, 2)",
    "next(emptied)",
    "next(cleared, -1)",
    "for _ in pairs(emptied) do end",
    "for _ in pairs(cleared) do end",
    "for key in pairs(gapped) do if key ~= -1 then break end end",
    "tonumber(blanks)",
    "tonumber(blanks, 10)",
    "pcall(math.abs, blanks)",
    "pcall(function() return blanks + 1 end)",
    "long:upper()",
    "long:sub(2)",
    "long:find('y', 1, true)",
    "long:find('x*y?$')",
    "('%s'):format(long)",
    "string.pack(blanks)",
    "string.packsize(blanks)",
    "utf8.len(long)",
    "utf8.offset(long, 99999)",
    "os.date(long)",
    "print(long)",
    "io.write(long)",
    "load(blanks)",
    "pcall(function() error(long) end)",
    "debug.traceback(long)",
    "pcall((ipairs {}))",
    "table.concat(list)",
    "table.unpack(list)",
    "table.move(list, 1, 10000, 1)",
    "table.insert(list, 1, table.remove(list, 1))",
    "table.sort(list)",
    "collectgarbage()",
];

#[test]
fn costly_operations_are_charged() {
    let mut uncharged = Vec::new();
    for &level in Level::ALL {
        new_state(level).enter(|cx| {
            run(cx, &chunk(LARGE_VALUES, level)).unwrap();
            for &statement in COSTLY {
                let before = cx.work_done();
                run(cx, &chunk(&format!("for _ = 1, 4 do {statement} end"), level)).unwrap();
                if cx.work_done() - before < 1000 {
                    uncharged.push(format!("{statement} at {level}"));
                }
            }
        });
    }
    assert!(uncharged.is_empty(), "{uncharged:#?}");
}

#[test]
fn no_loop_escapes_a_budget() {
    let loops = [
        "::top:: goto top",
        "repeat until false",
        "for _ = 1, math.huge do end",
        "for _ in os.clock do end",
        "local function f() return f() end f()",
        "while true do pcall(function() while true do end end) end",
        "xpcall(error, function() while true do end end)",
        "setmetatable({}, { __gc = function() while true do end end }) while true do local _ = {} end",
        "local f = coroutine.wrap(function() while true do coroutine.yield() end end) for _ in f do end while true do f() end",
        "debug.sethook(function() while true do end end, 'l')\nlocal _",
        "load(os.date)",
        "('a'):rep(40):find(('a*'):rep(40) .. 'b')",
        "table.move({}, 1, 1 << 60, 2)",
        "table.concat(setmetatable({}, { __index = type }), '', 1, 1 << 60)",
        "table.insert(setmetatable({}, { __len = function() return 1 << 60 end }), 1, 1)",
        "table.sort(setmetatable({}, { __len = function() return 1 << 30 end, __index = rawlen, __newindex = type }))",
    ];
    for &level in Level::ALL {
        for source in loops {
            new_state(level).enter(|cx| {
                set_budget(cx, 20_000);
                assert_eq!(run(cx, &chunk(source, level)), Err("spent".to_owned()), "{source}");
            });
        }
    }
}
