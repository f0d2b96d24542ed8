//! The string and table functions under a work budget and a memory limit.

use std::rc::Rc;

use lua_vm::{Context, Error, Level, Poll, Result, State};
use pretty_assertions::assert_eq;

use crate::{ChunkMode, Options, compile};

const MEGABYTE: usize = 1 << 20;

/// Runs `prelude` freely, and `source` after `restrict`.
fn run(prelude: &str, restrict: fn(&Context<'_>), source: &str) -> Result<()> {
    State::new(Level::Lua54).unwrap().enter(|cx| {
        let execute = |cx: &mut Context<'_>, source: &str| {
            let chunk = compile(source.as_bytes(), b"=test", ChunkMode::Text, cx.level()).unwrap();
            cx.push(cx.load(&chunk, cx.globals().into())?)?;
            cx.protected_call(0, Some(0), None)
        };
        Options::new().sandboxed(true).open(cx).unwrap();
        execute(cx, prelude).unwrap();
        cx.collect().unwrap();
        restrict(cx);
        execute(cx, source)
    })
}

fn limit_memory(cx: &Context<'_>) {
    cx.set_memory_limit(Some(cx.used_memory() + MEGABYTE));
}

#[test]
fn long_calls_heed_the_budget() {
    let prelude = "text = ('a'):rep(1 << 20)
        list = {text:byte(1, 50000)}
        endless = setmetatable({}, {__len = function() return 1 << 30 end, __index = rawlen})";
    let halt_at_first_poll = |cx: &Context<'_>| {
        cx.set_poll(Some(Rc::new(|cx| Err::<Poll, _>(cx.halt(false)))));
    };
    assert_eq!(run(prelude, halt_at_first_poll, "text:find('^a')"), Ok(()));
    for source in [
        "text:find('b', 1, true)",
        "text:find('%d')",
        "text:match('b.')",
        "text:match(('a-'):rep(20) .. 'b')",
        "text:gsub('', '')",
        "text:gmatch('%bab')()",
        "text:rep(100)",
        "text:upper()",
        "('%q'):format(text)",
        "string.pack('c100000000', '')",
        "utf8.len(text)",
        "table.concat(list)",
        "table.concat(endless)",
        "table.unpack(list)",
        "table.sort(list)",
        "table.sort(endless, rawequal)",
        "table.insert(list, 1, 0)",
        "table.remove(endless, 1)",
        "table.move({}, 1, 1 << 60, 2)",
    ] {
        assert_eq!(run(prelude, halt_at_first_poll, source), Err(Error::Halted), "{source}");
    }
}

#[test]
fn results_and_buffers_heed_the_memory_limit() {
    for source in [
        "text:rep(100)",
        "text:gsub('a', text)",
        "('%s'):rep(20):format(table.unpack(list))",
        "text:find(('.'):rep(100000))",
        "string.pack('c2000000', '')",
        "table.concat(list)",
        "list[1] = 1; table.concat(list)",
        // No buffer here is too large by itself, and none becomes a string.
        "local function nest(letter)
            if letter == 'a' then return text end
            assert(depth < 50); depth = depth + 1
            return (('ab'):gsub('.', nest))
        end
        nest('b')",
    ] {
        let prelude = "text, list, depth = ('a'):rep(100000), {}, 0
            for i = 1, 20 do list[i] = text end";
        assert_eq!(run(prelude, limit_memory, source), Err(Error::Memory), "{source}");
    }
}

#[test]
fn garbage_alone_fails_no_call_and_repeats_no_work() {
    let prelude = "collectgarbage('stop')
        text, calls = ('a'):rep(30000), 0
        function give() calls = calls + 1; return text end
        object = setmetatable({}, {__tostring = give})";
    for call in [
        "('<%%%s|%s>'):format(object, object) == expected",
        "('<%.|.>'):gsub('%.', give) == expected",
        "('<%.|.>'):gsub('%.', '%0'):gsub('%.', {['.'] = give()}) == expected and give()",
        "table.concat({'<%', give(), '|', give(), '>'}) == expected",
        "#table.concat({1, give(), 2, give()}, ', ') == 60008",
    ] {
        let source = format!(
            "local expected = '<%' .. text .. '|' .. text .. '>'
            for i = 1, 100 do assert({call}) assert(calls == 2 * i) end"
        );
        assert_eq!(run(prelude, limit_memory, &source), Ok(()), "{call}");
    }
}
