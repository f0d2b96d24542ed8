//! Table constructors. The first five listings are those in docs/bytecode.md.

use lua_compiler::Level;
use pretty_assertions::assert_eq;

use crate::{code, compiled};

#[track_caller]
fn check(source: &str, expected: &[&str]) {
    for &level in Level::ALL {
        assert_eq!(code(source, level), expected);
    }
}

#[test]
fn empty() {
    check("local t = {}", &["NEWTABLE 0 0 0"]);
}

#[test]
fn list_items() {
    let expected = ["NEWTABLE 0 2 0", "LOADK 1 -1 ; 1", "LOADK 2 -2 ; 2", "SETLIST 0 2 1 ; 1"];
    check("local t = {1,2}", &expected);
    check("local t = {1;2;}", &expected);
}

#[test]
fn constant_key() {
    let expected = ["NEWTABLE 0 0 1", r#"SETTABLE 0 -1 -2 ; "a" 1"#];
    check(r#"local t = {["a"]=1}"#, &expected);
    check("local t = {a=1}", &expected);
}

#[test]
fn computed_key() {
    check(
        "local t = {[a]=1}",
        &["NEWTABLE 0 0 1", r#"GETTABUP 1 0 -1 ; _ENV "a""#, "SETTABLE 0 1 -2 ; - 1"],
    );
}

#[test]
fn read() {
    check(
        "local t = {a=1}; local v = t.a",
        &["NEWTABLE 0 0 1", r#"SETTABLE 0 -1 -2 ; "a" 1"#, r#"GETTABLE 1 0 -1 ; "a""#],
    );
}

#[test]
fn only_the_last_item_expands() {
    check(
        "local t = {..., ...,}",
        &["NEWTABLE 0 1 0", "VARARG 1 2", "VARARG 2 0", "SETLIST 0 0 1 ; 1"],
    );
    check(
        "local t = {..., a=1}",
        &["NEWTABLE 0 1 1", "VARARG 1 2", r#"SETTABLE 0 -1 -2 ; "a" 1"#, "SETLIST 0 1 1 ; 1"],
    );
}

#[test]
fn items_are_stored_in_fifties() {
    let mut code = code(&format!("local t = {{{}}}", "0,".repeat(101)), Level::Lua53);
    code.retain(|line| !line.starts_with("LOADK"));
    // 37 stands for 104.
    assert_eq!(
        code,
        ["NEWTABLE 0 37 0", "SETLIST 0 50 1 ; 1", "SETLIST 0 50 2 ; 2", "SETLIST 0 1 3 ; 3"]
    );
}

#[test]
fn a_late_batch_has_an_extra_argument() {
    let main = compiled(&format!("local t = {{{}}}", "0,".repeat(511 * 50 + 1)), Level::Lua53);
    let end = &main.code[main.code.len() - 3..];
    assert_eq!(format!("{end:?}"), "[SETLIST 0 1 0, EXTRAARG 512, RETURN 0 1 0]");
}
