//! The few globals that the tests and benchmarks need, so that they build without `lua-stdlib`.

use lua_vm::raw::Intrinsic;
use lua_vm::{Context, Level, Native, Result, Return, State, TValue, builtin};

static FUNCTIONS: [(&str, Native); 6] = [
    ("error", Native::new(|cx| Err(cx.throw(cx.arg(1))))),
    ("setmetatable", Native::new(set_metatable).intrinsic(Intrinsic::SetMetatable)),
    ("create", Native::new(|cx| cx.ret(cx.new_thread(cx.arg(1))?))),
    ("wrap", Native::new(|cx| cx.ret(cx.wrap(cx.new_thread(cx.arg(1))?)?))),
    ("collect", Native::new(|cx| cx.collect().map(|()| Return::NONE))),
    ("call", Native::new(call)),
];

fn set_metatable(cx: &mut Context<'_>) -> Result<Return> {
    cx.set_metatable(cx.arg(1), cx.arg(2).as_table())?;
    cx.ret(cx.arg(1))
}

/// Calls its first argument with the others, from Rust.
fn call(cx: &mut Context<'_>) -> Result<Return> {
    cx.call(cx.top() - 1, None)?;
    Ok(Return::top(cx.top()))
}

pub fn new_state(level: Level) -> State {
    let mut state = State::new(level).unwrap();
    state.enter(|cx| {
        let builtins = [
            ("pcall", &builtin::PCALL),
            ("xpcall", &builtin::XPCALL),
            ("next", &builtin::NEXT),
            ("ipairs_step", &builtin::IPAIRS_STEP),
            ("resume", &builtin::RESUME),
            ("yield", &builtin::YIELD),
        ];
        for (name, native) in FUNCTIONS.iter().map(|(name, it)| (*name, it)).chain(builtins) {
            set_global(cx, name, cx.native(native));
        }
    });
    state
}

pub fn set_global<'a, 's>(cx: &'a Context<'s>, name: &str, value: impl Into<TValue<'a, 's>>) {
    cx.globals().set_field(cx, cx.new_string(name).unwrap(), value).unwrap();
}

/// Pushes the function of a chunk named `test`.
pub fn push_chunk(cx: &Context<'_>, source: &str) {
    let chunk = lua_compiler::compile(source.as_bytes(), b"=test", cx.level());
    let chunk = chunk.unwrap_or_else(|error| panic!("{error} in: {source}"));
    cx.push(cx.load(&chunk.into(), cx.globals().into()).unwrap()).unwrap();
}
