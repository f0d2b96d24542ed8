//! What the 5.4 level compiles differently.

use lua_compiler::Level;
use pretty_assertions::assert_eq;

use crate::{code, compiled};

/// Checks the instructions whose names start with one of `prefixes`.
#[track_caller]
fn check(source: &str, prefixes: &[&str], expected: &[&str]) {
    let mut code = code(source, Level::Lua54);
    code.retain(|line| prefixes.iter().any(|prefix| line.starts_with(prefix)));
    assert_eq!(code, expected);
}

#[test]
fn a_known_constant_takes_no_register_and_no_upvalue() {
    let source = "local a, n <const> = 1, 6; local b = n * 7; return function() return n end";
    check(source, &["LOADK"], &["LOADK 0 -1 ; 1", "LOADK 1 -2 ; 42"]);
    let main = compiled(source, Level::Lua54);
    assert_eq!((main.locals.len(), main.prototypes[0].upvalues.len()), (2, 0));
}

#[test]
fn only_the_last_name_of_a_matching_list_can_be_known() {
    for source in
        ["local a <const>, b = 1, 2", "local a, b <const> = 1", "local a, b <const> = 1, {}"]
    {
        assert_eq!(compiled(source, Level::Lua54).locals.len(), 2, "{source}");
    }
}

#[test]
fn a_variable_to_close_forbids_tail_calls_in_its_scope() {
    let names = &["TBC", "CLOSE", "TAILCALL"];
    check("local a, b <close> = 1; do return f() end", names, &["TBC 1"]);
    check("do local a <close> end return f()", names, &["TBC 0", "CLOSE 0", "TAILCALL 0 1 0"]);
    check("for k in f do return f() end", names, &["CLOSE 0"]);
}

#[test]
fn a_generic_loop_has_four_hidden_variables() {
    let source = "for k, v in ... do end";
    let expected =
        ["VARARG 0 5", "TFORPREP 0 0 ; to 3", "TFORCALL4 0 2", "TFORLOOP4 0 -2 ; to 3", "CLOSE 0"];
    check(source, &[""], &expected);
    let main = compiled(source, Level::Lua54);
    assert_eq!((main.frame_size, main.local_name(3, 2)), (7, Some(&b"(for state)"[..])));
}

#[test]
fn every_way_out_of_a_scope_closes_it() {
    let names = &["CLOSE", "JMP", "TEST"];
    check("do local a end while true do local b break end", &["CLOSE"], &[]);
    check("::top:: local a goto top", names, &["CLOSE 0", "JMP 0 -3 ; to 1"]);
    check(
        "do local a <close> goto out end ::out:: f()",
        names,
        &["JMP 0 1 ; to 5", "CLOSE 0", "CLOSE 0"],
    );
    check(
        "for i = 1, 2 do local a <close> break end",
        names,
        &["JMP 0 2 ; to 10", "CLOSE 4", "CLOSE 0"],
    );
    check(
        "repeat local a <close> until a",
        names,
        &["TEST 0 0", "JMP 0 2 ; to 7", "CLOSE 0", "JMP 0 2 ; to 9", "CLOSE 0", "JMP 0 -8 ; to 1"],
    );
}

#[test]
fn an_indexed_upvalue_is_copied_only_where_that_can_be_seen() {
    for (statement, expected) in [
        ("t[i] = f()", "GETUPVAL GETTABUP CALL SETTABLE"),
        ("t.x = f()", "GETTABUP CALL SETTABUP"),
        ("t[i] = i", "SETTABUP"),
        ("i = t[i + 1]", "ADD GETTABUP"),
        ("i = (i or t)[i]", "TESTSET JMP GETUPVAL GETTABLE"),
        ("local copy = t; i = copy[i]", "GETUPVAL GETTABLE"),
    ] {
        let main = compiled(&format!("local t; return function(i) {statement} end"), Level::Lua54);
        let names: Vec<_> = main.prototypes[0].code.iter().map(|it| it.opcode().name()).collect();
        assert_eq!(names.join(" "), format!("{expected} RETURN"));
    }
}

#[test]
fn lines_are_visited_as_in_the_reference() {
    let cases: &[(&str, &[u32], &[u32])] = &[
        ("a\n.b\n(\n)", &[1, 2, 1, 4], &[1, 2, 3, 4]),
        ("goto\nx\n::x::", &[1, 3], &[2, 3]),
        ("local a\na = 1\n-\na", &[1, 3, 4], &[1, 4, 3, 4]),
        ("local a\na = a ..\na\nf()", &[1, 2, 3, 2, 4], &[1, 2, 3, 2, 3, 4]),
        ("local a\na[1000] =\n1", &[1, 3], &[1, 2, 3]),
    ];
    for &(source, old, new) in cases {
        for (level, expected) in [(Level::Lua53, old), (Level::Lua54, new)] {
            let mut lines = compiled(source, level).lines;
            lines.dedup();
            assert_eq!(lines, expected, "{level}: {source}");
        }
    }
}
