//! The metamethods through which Lua 5.4 does arithmetic on strings. At 5.3 the VM does it.

use lua_number::ArithOp;
use lua_vm::{Context, Event, Native, Result, Return};

use crate::support::BYTES_PER_UNIT;

pub(super) static METAMETHODS: [(&str, Native); 8] = [
    ("__add", Native::new(|cx| apply(cx, ArithOp::Add, Event::Add))),
    ("__sub", Native::new(|cx| apply(cx, ArithOp::Sub, Event::Sub))),
    ("__mul", Native::new(|cx| apply(cx, ArithOp::Mul, Event::Mul))),
    ("__mod", Native::new(|cx| apply(cx, ArithOp::Mod, Event::Mod))),
    ("__pow", Native::new(|cx| apply(cx, ArithOp::Pow, Event::Pow))),
    ("__div", Native::new(|cx| apply(cx, ArithOp::Div, Event::Div))),
    ("__idiv", Native::new(|cx| apply(cx, ArithOp::FloorDiv, Event::IDiv))),
    ("__unm", Native::new(|cx| apply(cx, ArithOp::Neg, Event::Unm))),
];

fn apply(cx: &mut Context<'_>, op: ArithOp, event: Event) -> Result<Return> {
    let (first, second) = (cx.arg(1), cx.arg(2));
    let texts = [first, second].into_iter().filter_map(|value| value.as_string());
    cx.charge(texts.map(|text| text.as_bytes().len()).sum::<usize>() / BYTES_PER_UNIT)?;
    if let Some(a) = first.to_number()
        && let Some(b) = if cx.top() == 1 { Some(a) } else { second.to_number() }
    {
        let result = lua_number::arith(cx.level(), op, a, b);
        return cx.ret(result.map_err(|error| match cx.new_string(error.to_string()) {
            // The reference raises this from below the library, where no position is added.
            Ok(message) => cx.throw(message),
            Err(error) => error.into(),
        })?);
    }
    // A string on the left hides the right operand's metamethod, so it gets its turn here.
    let metamethod = cx.metamethod(second, event);
    if second.as_string().is_some() || metamethod.is_nil() {
        let verb = event.name().trim_start_matches('_');
        let (first, second) = (first.type_of().name(), second.type_of().name());
        return Err(cx.error(format!("attempt to {verb} a '{first}' with a '{second}'")));
    }
    for value in [metamethod, first, second] {
        cx.push(value)?;
    }
    cx.call(2, Some(1))?;
    Ok(Return::top(1))
}
