//! Comparisons with the reference compilers. They are skipped where those are not installed.

use std::io::Write;
use std::process::{Command, Output, Stdio};

use lua_bytecode::{Detail, dump, undump};
use lua_compiler::Level;
use pretty_assertions::assert_eq;

use crate::{CORNERS, compiled, listing};

fn run(program: &str, flags: &[&str], input: &[u8]) -> Option<Output> {
    let mut command = Command::new(program);
    command
        .args(flags)
        .arg("-")
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped());
    let Ok(mut child) = command.spawn() else {
        eprintln!("skipped: {program} is not installed");
        return None;
    };
    child.stdin.take().unwrap().write_all(input).unwrap();
    Some(child.wait_with_output().unwrap())
}

/// The corners, and the same after more constants than an operand can name.
fn sources() -> [String; 2] {
    let filler: String = (0..256).map(|index| format!("{index}.5,")).collect();
    [CORNERS.to_owned(), format!("x = {{{filler}}} {CORNERS}")]
}

fn without_addresses(listing: &str) -> Vec<&str> {
    listing.lines().map(|line| line.split(" 0x").next().unwrap()).collect()
}

#[test]
fn chunks_are_those_of_luac_53() {
    for source in sources() {
        let main = compiled(&source, Level::Lua53);
        for (flags, strip) in [(&["-o", "-"][..], false), (&["-s", "-o", "-"], true)] {
            let Some(stock) = run("luac5.3", flags, source.as_bytes()) else { return };
            assert!(dump(&main, strip).unwrap() == stock.stdout, "the chunks differ");
            assert!(undump(&stock.stdout, b"", Level::Lua53).is_ok());
        }
    }
}

#[test]
fn listings_are_those_of_luac_53() {
    for source in sources() {
        let ours = listing(&compiled(&source, Level::Lua53), Detail::Full);
        let Some(stock) = run("luac5.3", &["-l", "-l", "-p"], source.as_bytes()) else { return };
        assert_eq!(
            without_addresses(&ours),
            without_addresses(str::from_utf8(&stock.stdout).unwrap())
        );
    }
}

#[test]
fn stock_lua_54_refuses_our_chunks() {
    let chunk = dump(&compiled("return 1", Level::Lua54), false).unwrap();
    let Some(stock) = run("luac5.4", &["-p"], &chunk) else { return };
    let message = String::from_utf8_lossy(&stock.stderr);
    assert_eq!(message.trim_end(), "luac5.4: stdin: bad binary format (integer overflow)");
}
