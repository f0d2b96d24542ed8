//! Syntax errors, in the words of the reference.

use lua_compiler::{Level, compile};
use pretty_assertions::assert_eq;

use crate::message;

#[test]
fn both_levels() {
    for (source, expected) in [
        ("x = = 1", "1: unexpected symbol near '='"),
        ("x\n\n", "3: syntax error near <eof>"),
        ("f() = 1", "1: syntax error near '='"),
        ("(x), y = 1", "1: syntax error near ','"),
        ("x = {\n1 2}", "2: '}' expected (to close '{' at line 1) near '2'"),
        ("do x() until", "1: 'end' expected near 'until'"),
        ("return 1 x", "1: <eof> expected near 'x'"),
        ("local 0x10", "1: <name> expected near '0x10'"),
        ("for x do", "1: '=' or 'in' expected near 'do'"),
        ("x:y + 1", "1: function arguments expected near '+'"),
        ("function f(a,) end", "1: <name> or '...' expected near ')'"),
        ("function f() return ... end", "1: cannot use '...' outside a vararg function near '...'"),
        ("'\\65\\0b'", "1: unexpected symbol near ''A'"),
        ("[=[\na\r\n]=]", "3: unexpected symbol near '[=[a\n]=]'"),
        ("x = “a”", "1: unexpected symbol near '<\\226>'"),
        ("x = \0", "1: unexpected symbol"),
        ("x = 'a\nb'", "1: unfinished string near ''a'"),
        ("--[[\n", "2: unfinished long comment (starting at line 1) near <eof>"),
        ("goto a\ndo ::a:: end", "2: no visible label 'a' for <goto> at line 1"),
        ("::a:: f(function() goto a end)", "1: no visible label 'a' for <goto> at line 1"),
        ("::a::\nf() ::a::", "2: label 'a' already defined on line 1"),
        ("goto a local x ::a:: f()", "1: <goto a> at line 1 jumps into the scope of local 'x'"),
        (
            "repeat goto a local x ::a:: until x",
            "1: <goto a> at line 1 jumps into the scope of local 'x'",
        ),
    ] {
        for &level in Level::ALL {
            assert_eq!(message(source, level), expected, "{source}");
        }
    }
}

#[test]
fn only_53() {
    for (source, expected) in [
        ("break", "1: <break> at line 1 not inside a loop"),
        ("local x <const> = 1", "1: unexpected symbol near '<'"),
        ("f\n(\n", "3: unexpected symbol near <eof>"),
        ("f\n(\n1", "3: ')' expected (to close '(' at line 1) near <eof>"),
    ] {
        assert_eq!(message(source, Level::Lua53), expected);
    }
}

#[test]
fn only_54() {
    for (source, expected) in [
        ("break", "1: break outside loop at line 1"),
        ("::a:: do ::a:: end", "1: label 'a' already defined on line 1"),
        ("local x <fixed>", "1: unknown attribute 'fixed'"),
        ("local x <close>, y <close>", "1: multiple to-be-closed variables in local list"),
        ("local x <const> = 1; y, x = 2", "1: attempt to assign to const variable 'x'"),
        ("local x <close>; function x() end", "1: attempt to assign to const variable 'x'"),
        (
            "local x <const> = {}; f(function() x = 1 end)",
            "1: attempt to assign to const variable 'x'",
        ),
        ("f\n(\n1", "3: ')' expected (to close '(' at line 2) near <eof>"),
    ] {
        assert_eq!(message(source, Level::Lua54), expected);
    }
}

#[test]
fn an_error_knows_its_place() {
    for (source, line, text, is_incomplete) in [
        ("x = 1\nif a != b then", 2, "!", false),
        ("x = 3x", 1, "3x", false),
        ("x = [[a\nb", 2, "[[a\nb", true),
        ("f(1,\n", 2, "", true),
        ("goto done\n\n", 3, "done", false),
        ("local limit <const> = 1\nlimit = 2", 2, "limit", false),
    ] {
        let error = compile(source.as_bytes(), b"=", Level::Lua54).unwrap_err();
        let found = (error.line(), &source[error.span().unwrap()], error.is_incomplete());
        assert_eq!(found, (Some(line), text, is_incomplete));
        assert!(!error.is_out_of_memory());
    }
}

#[test]
fn a_message_keeps_its_bytes() {
    let error = compile(b"'\xe9'", b"@\xff.lua", Level::Lua54).unwrap_err();
    assert_eq!(error.message(), b"\xff.lua:1: unexpected symbol near ''\xe9''");
}
