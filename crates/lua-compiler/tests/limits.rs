//! Each limit, from just below and just above.

use lua_bytecode::{OpCode, Prototype};
use lua_compiler::Level;
use pretty_assertions::assert_eq;

use crate::{compiled, message};

fn numbered(count: usize, item: impl Fn(usize) -> String) -> String {
    (0..count).map(item).collect()
}

#[test]
fn the_deepest_nesting_fits_in_half_of_a_small_stack() {
    let shapes = [
        ("x = ", "(", "1", ")"),
        ("x = ", "{", "1", "}"),
        ("x = ", "{a = ", "1", "}"),
        ("x = ", "{[", "1", "] = 1}"),
        ("x = ", "a[", "1", "]"),
        ("x = ", "f(", "1", ")"),
        ("x = ", "- ", "a", ""),
        ("x = ", "a .. ", "a", ""),
        ("", "do ", "", "end "),
        ("", "if a then ", "", "end "),
        ("", "repeat ", "", "until a "),
        ("", "function f() ", "", "end "),
    ];
    let unbounded = [
        "f{a = f{a = f{a = function() ",
        "for a in f(function() ",
        "local function f() ",
        "a, a[function() ",
    ];
    let check = move || {
        for &level in Level::ALL {
            let cause =
                if level == Level::Lua53 { "too many C levels" } else { "C stack overflow" };
            for (start, open, middle, close) in shapes {
                let nest =
                    |depth| [start, &open.repeat(depth), middle, &close.repeat(depth)].concat();
                compiled(&nest(195), level);
                assert!(message(&nest(201), level).contains(cause), "{open}");
            }
            for open in unbounded {
                assert!(message(&open.repeat(10_000), level).contains(cause), "{open}");
            }
        }
    };
    std::thread::Builder::new().stack_size(768 << 10).spawn(check).unwrap().join().unwrap();
}

#[test]
fn tables_of_a_function_have_the_limits_of_the_reference() {
    let upvalues = |count: usize| {
        let declare = |name| numbered(128, |index| format!("local {name}{index} "));
        let uses = numbered(count, |index| format!("+ {}{}", ["a", "b"][index % 2], index / 2));
        format!(
            "{} return function() {} return function() return 0 {uses} end end",
            declare('a'),
            declare('b')
        )
    };
    type Source<'a> = &'a dyn Fn(usize) -> String;
    let cases: [(Source<'_>, usize, &str); 5] = [
        (
            &|count| "local a ".repeat(count),
            200,
            "1: too many local variables (limit is 200) in main function near <eof>",
        ),
        (
            &|count| format!("f({}1)", "1,".repeat(count - 1)),
            253,
            "1: function or expression needs too many registers near <eof>",
        ),
        (&upvalues, 255, "1: too many upvalues (limit is 255) in function at line 1 near 'end'"),
        (
            &|count| "do local a end ".repeat(count),
            32_767,
            "too many local variables (limit is 32767)",
        ),
        (
            &|count| format!("repeat {} until a", "break ".repeat(count)),
            32_767,
            "too many labels/gotos (limit is 32767)",
        ),
    ];
    for (source, limit, expected) in cases {
        for &level in Level::ALL {
            compiled(&source(limit), level);
            assert_eq!(message(&source(limit + 1), level), expected);
        }
    }
}

/// The line of the first instruction that is no jump, on the way from the one at `pc`.
fn destination_line(function: &Prototype, mut pc: usize) -> u32 {
    while function.code[pc].opcode() == OpCode::Jmp {
        pc = function.code[pc].jump_target(pc);
    }
    function.lines[pc]
}

#[test]
fn only_54_jumps_further_than_an_instruction_can() {
    // Pairs that must stay together, in a period that makes islands fall on different ones.
    let filler = "a = f(...) < a ".repeat(19_000);
    let source = format!(
        "local a, f ::top::\nif a then goto last end\nwhile a do\n{filler}\nif a then break end\nend\n\
         if a then goto top end\n::last:: return"
    );
    assert_eq!(message(&source, Level::Lua53), "6: control structure too long near 'end'");

    let main = compiled(&source, Level::Lua54);
    let tests = (0..main.code.len()).filter(|&pc| main.code[pc].opcode() == OpCode::Test);
    let branches: Vec<_> = tests
        .map(|pc| {
            (main.lines[pc], destination_line(&main, pc + 1), destination_line(&main, pc + 2))
        })
        .collect();
    // The line of each test, where its jump leads, and where skipping the jump leads.
    assert_eq!(branches, [(2, 3, 8), (3, 7, 4), (5, 7, 3), (7, 8, 2)]);
    assert_eq!(main.local_name(1, main.code.len() - 1), Some(&b"f"[..]));
}

#[test]
fn a_long_chain_shares_its_relays() {
    let main =
        compiled(&format!("local a, b\nb = {}a\nreturn", "a or ".repeat(70_000)), Level::Lua54);
    assert!(main.code.len() < 140_050);
    let mut tests = (0..main.code.len()).filter(|&pc| main.code[pc].opcode() == OpCode::TestSet);
    assert!(tests.all(|pc| destination_line(&main, pc + 1) == 3));
}
