//! The names that error messages give to values.

use lua_bytecode::{Name, OpCode, dump, undump};
use lua_compiler::Level;
use pretty_assertions::assert_eq;

use crate::compiled;

fn show(name: Option<Name<'_>>) -> String {
    name.map_or(String::new(), |it| format!("{} '{}'", it.kind.as_str(), it.name.escape_ascii()))
}

/// What the last instruction of `statement` calls, where `l` is a local and `u` an upvalue.
fn callee(statement: &str, level: Level) -> String {
    let main = compiled(&format!("local u; return function(l) {statement} end"), level);
    let function = &main.prototypes[0];
    show(function.describe_callee(function.code.len() - 2))
}

#[test]
fn callees_at_both_levels() {
    for (statement, expected) in [
        ("g()", "global 'g'"),
        ("l()", "local 'l'"),
        ("u()", "upvalue 'u'"),
        ("l.f()", "field 'f'"),
        ("u.f(1 and l or 2)", "field 'f'"),
        ("l:m()", "method 'm'"),
        ("l[l]()", "field '?'"),
        ("('s')()", "constant 's'"),
        ("local _ENV = l; g()", "global 'g'"),
        ("l._ENV.f()", "field 'f'"),
        ("('_ENV').f()", "field 'f'"),
        ("(g or g)()", ""),
        ("g()()", ""),
    ] {
        for &level in Level::ALL {
            assert_eq!(callee(statement, level), expected, "{statement}");
        }
    }
}

#[test]
fn callees_that_differ() {
    for (statement, old, new) in [
        ("l[1]()", "field '?'", "field 'integer index'"),
        ("u[1]()", "field '?'", "field 'integer index'"),
        ("l[256]()", "field '?'", "field '?'"),
        ("l = l + 1", "metamethod '__add'", "metamethod 'add'"),
        ("l.x = 1", "metamethod '__newindex'", "metamethod 'newindex'"),
        ("return", "", "metamethod 'close'"),
    ] {
        assert_eq!([callee(statement, Level::Lua53), callee(statement, Level::Lua54)], [old, new]);
    }
}

#[test]
fn names_survive_more_constants_than_an_operand_can_hold() {
    let filler: String = (0..300).map(|index| format!("l = {index}.5 ")).collect();
    for &level in Level::ALL {
        assert_eq!(callee(&format!("{filler} g()"), level), "global 'g'");
        assert_eq!(callee(&format!("{filler} l:m()"), level), "method 'm'");
    }
}

#[test]
fn iterators_and_operands() {
    for (level, expected) in [(Level::Lua53, ""), (Level::Lua54, "constant 's'")] {
        let main = compiled("for k in f do k = k | 's' end", level);
        let pc = main.code.iter().position(|it| it.opcode() == OpCode::BOr).unwrap();
        assert_eq!(show(main.describe_operand(main.code[pc].rk_b(), pc)), "local 'k'");
        assert_eq!(show(main.describe_operand(main.code[pc].rk_c(), pc)), expected);
        assert_eq!(show(main.describe_callee(pc + 1)), "for iterator 'for iterator'");
    }
}

#[test]
fn stripping_leaves_only_what_the_constants_say() {
    let chunk = dump(&compiled("local a; g()", Level::Lua54), true).unwrap();
    let main = undump(&chunk, b"=name", Level::Lua54).unwrap();
    assert_eq!((main.line_at(0), main.local_name(0, 1)), (None, None));
    assert_eq!(main.short_source(), b"?");
    assert_eq!(show(main.describe_callee(2)), "field 'g'");
    assert_eq!(show(Some(main.describe_upvalue(0))), "upvalue '?'");
}
