//! Tests. Each includes the jump that follows it in the bytecode: it jumps if its condition is
//! `WHEN`, and otherwise skips that jump.

use super::{Exit, Next, Registers, Step, call};
use crate::code::Ip;
use crate::machine::{Comparison, Transfer, Vm};
use crate::{Event, Result};
use lua_bytecode::OpCode;
use lua_meta::raw::is_known_absent;
use lua_object::raw::{RawValue, Route, Tag};
use std::marker::PhantomData;

#[inline(always)]
fn branch<N: Next, const WHEN: bool>(r: Registers, condition: bool) -> Exit {
    if condition == WHEN {
        // Keeps the two ways apart: a conditional move would make every later op wait for the test.
        lua_object::raw::keep_apart();
        N::dispatch(r.at(r.ip.target()))
    } else {
        r.at(r.ip.following()).advance::<N>()
    }
}

/// Whether `a` is true.
pub(crate) struct Test<const WHEN: bool>;

impl<const WHEN: bool> Step for Test<WHEN> {
    #[inline(always)]
    fn run<N: Next>(r: Registers) -> Exit {
        branch::<N, WHEN>(r, r.a().get().is_truthy())
    }
}

/// Whether the register in `k` is true. When it jumps, it first copies that to `a`.
pub(crate) struct TestSet<const WHEN: bool>;

impl<const WHEN: bool> Step for TestSet<WHEN> {
    #[inline(always)]
    fn run<N: Next>(r: Registers) -> Exit {
        let value = r.register(r.ip.k()).get();
        if value.is_truthy() == WHEN {
            r.a().set(value);
        }
        branch::<N, WHEN>(r, value.is_truthy())
    }
}

/// Whether `a` is nil, false or true: the value with the tag in `k`.
pub(crate) struct EqualTag<const WHEN: bool>;

impl<const WHEN: bool> Step for EqualTag<WHEN> {
    #[inline(always)]
    fn run<N: Next>(r: Registers) -> Exit {
        branch::<N, WHEN>(r, r.a().tag() == r.ip.k())
    }
}

/// Whether `a` is the short string whose address is `k`.
pub(crate) struct EqualString<const WHEN: bool>;

impl<const WHEN: bool> Step for EqualString<WHEN> {
    #[inline(always)]
    fn run<N: Next>(r: Registers) -> Exit {
        branch::<N, WHEN>(r, r.a().bits() == r.ip.k() && r.a().tag() == Tag::ShortString)
    }
}

/// Whether `a` is the number that `k` holds as an integer and `x` as a float.
pub(crate) struct EqualNumber<const WHEN: bool>;

impl<const WHEN: bool> Step for EqualNumber<WHEN> {
    #[inline(always)]
    fn run<N: Next>(r: Registers) -> Exit {
        match r.a().integer() {
            Some(integer) => branch::<N, WHEN>(r, integer == r.ip.k()),
            None => r.divert::<EqualFloat<WHEN>, N>(),
        }
    }
}

struct EqualFloat<const WHEN: bool>;

impl<const WHEN: bool> Step for EqualFloat<WHEN> {
    #[inline(always)]
    fn run<N: Next>(r: Registers) -> Exit {
        branch::<N, WHEN>(r, r.a().float() == Some(r.ip.x()))
    }
}

/// Whether `a` equals the register in `k`.
pub(crate) struct Equal<const WHEN: bool>;

impl<const WHEN: bool> Step for Equal<WHEN> {
    #[inline(always)]
    fn run<N: Next>(r: Registers) -> Exit {
        let (left, right) = (r.a().get(), r.register(r.ip.k()).get());
        let is_equal =
            if left.tag() == right.tag() && matches!(left.tag(), Tag::Integer | Tag::ShortString) {
                left.bits() == right.bits()
            } else {
                return r.divert::<EqualOther<WHEN>, N>();
            };
        branch::<N, WHEN>(r, is_equal)
    }
}

struct EqualOther<const WHEN: bool>;

impl<const WHEN: bool> Step for EqualOther<WHEN> {
    #[inline(always)]
    fn run<N: Next>(r: Registers) -> Exit {
        let (left, right) = (r.a().get(), r.register(r.ip.k()).get());
        let is_equal = match (left.as_table(), right.as_table()) {
            (Some(first), Some(second)) if first == second => true,
            (Some(first), Some(second)) => {
                if !is_known_absent(first.metatable, Event::Eq) {
                    let handler = r.vm.names.lookup(first.metatable, Event::Eq);
                    return call::metamethod::<N, 2>(
                        r,
                        handler,
                        [left, right],
                        None,
                        Route::Test,
                        any,
                    );
                }
                if !is_known_absent(second.metatable, Event::Eq) {
                    return r.detour::<N>(any);
                }
                false
            }
            _ if left.tag() != right.tag() => left.raw_equals(right),
            _ if left.tag() == Tag::Userdata && left.bits() != right.bits() => {
                return r.detour::<N>(any);
            }
            // The slow form counts the work of comparing long strings.
            _ if left.as_string().is_some_and(|string| string.length() > 1 << 10) => {
                return r.detour::<N>(any);
            }
            _ => left.raw_equals(right),
        };
        branch::<N, WHEN>(r, is_equal)
    }
}

pub(crate) trait Relation {
    const EVENT: Event;

    fn holds<T: PartialOrd>(left: T, right: T) -> bool;
}

macro_rules! relations {
    ($($name:ident $operator:tt $event:ident;)*) => {$(
        pub(crate) struct $name;

        impl Relation for $name {
            const EVENT: Event = Event::$event;

            #[inline(always)]
            fn holds<T: PartialOrd>(left: T, right: T) -> bool {
                left $operator right
            }
        }
    )*};
}

relations! {
    Less < Lt;
    AtMost <= Le;
    Greater > Lt;
    AtLeast >= Le;
}

/// Whether `a` is in relation `R` to the register in `k`.
pub(crate) struct Order<R, const WHEN: bool>(PhantomData<R>);

impl<R: Relation, const WHEN: bool> Step for Order<R, WHEN> {
    #[inline(always)]
    fn run<N: Next>(r: Registers) -> Exit {
        let (left, right) = (r.a(), r.register(r.ip.k()));
        let holds = if let Some(left) = left.integer()
            && let Some(right) = right.integer()
        {
            R::holds(left, right)
        } else if let Some(left) = left.float()
            && let Some(right) = right.float()
        {
            R::holds(left, right)
        } else {
            return r.divert::<OrderOther<R, WHEN>, N>();
        };
        branch::<N, WHEN>(r, holds)
    }
}

struct OrderOther<R, const WHEN: bool>(PhantomData<R>);

impl<R: Relation, const WHEN: bool> Step for OrderOther<R, WHEN> {
    #[inline(always)]
    fn run<N: Next>(r: Registers) -> Exit {
        let (left, right) = (r.a().get(), r.register(r.ip.k()).get());
        // An integer and a float, when the integer converts exactly.
        let float = |value: RawValue| {
            let small = value
                .as_integer()
                .filter(|integer| integer.unsigned_abs() <= 1 << f64::MANTISSA_DIGITS);
            value.as_float().or(small.map(|integer| integer as f64))
        };
        if let Some((left, right)) = float(left).zip(float(right)) {
            return branch::<N, WHEN>(r, R::holds(left, right));
        }
        if let Some((left, right)) = left.as_short_string().zip(right.as_short_string()) {
            return branch::<N, WHEN>(r, R::holds(left.bytes(), right.bytes()));
        }
        let handler =
            r.vm.names.lookup(left.as_table().and_then(|table| table.metatable), R::EVENT);
        call::metamethod::<N, 2>(r, handler, [left, right], None, Route::Test, any)
    }
}

/// Whether `a` is in relation `R` to a constant: `k` is the bound for integers, `x` for floats.
pub(crate) struct Bound<R, const WHEN: bool>(PhantomData<R>);

impl<R: Relation, const WHEN: bool> Step for Bound<R, WHEN> {
    #[inline(always)]
    fn run<N: Next>(r: Registers) -> Exit {
        let holds = if let Some(integer) = r.a().integer() {
            R::holds(integer, r.ip.k())
        } else if let Some(float) = r.a().float() {
            R::holds(float, r.ip.x())
        } else {
            return r.detour::<N>(any);
        };
        branch::<N, WHEN>(r, holds)
    }
}

/// Any comparison of any operands.
pub(crate) struct Any;

impl Step for Any {
    #[inline(always)]
    fn run<N: Next>(r: Registers) -> Exit {
        r.detour::<N>(any)
    }
}

fn any(vm: Vm, ip: Ip) -> Result<Transfer> {
    let instruction = ip.instruction(vm.frame);
    let (left, right) = (vm.operand(instruction.rk_b()), vm.operand(instruction.rk_c()));
    let comparison = match instruction.opcode() {
        OpCode::Eq => vm.equals(left, right),
        OpCode::Lt => vm.order(Event::Lt, left, right)?,
        _ => vm.order(Event::Le, left, right)?,
    };
    Ok(match comparison {
        Comparison::Known(holds) => vm.finish_test(holds),
        Comparison::Call(call, route) => vm.call_above_frame(call, None, route),
    })
}
