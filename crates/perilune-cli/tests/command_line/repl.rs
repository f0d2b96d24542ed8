//! The REPL, through a pipe and on a terminal.

use pretty_assertions::assert_eq;

use crate::support::{Folder, assert_contains};
use crate::terminal::Terminal;

fn start(folder: &Folder) -> Terminal {
    let mut terminal = Terminal::start(folder, "env NO_COLOR=1 lua");
    assert_contains(&terminal.await_editor(), "Lua 5.4.8");
    terminal
}

#[test]
fn through_a_pipe_it_is_the_references() {
    let run = Folder::new()
        .with("in", "x = 1\nx + 1, nil\n=x\nif x then\nprint(3) end\nx +\n")
        .run("lua -i <in");
    let session = run.output.split_once('\n').unwrap().1;
    assert_eq!(
        session,
        "> x = 1\n> x + 1, nil\n2\tnil\n> =x\n1\n> if x then\n>> print(3) end\n3\n> x +\n> \n"
    );
    assert_eq!((&*run.errors, run.code), ("stdin:1: syntax error near '+'\n", 0));
}

#[test]
fn statements_and_expressions_span_lines() {
    let mut terminal = start(&Folder::new());
    assert_eq!(terminal.enter("for i = 1, 2 do"), "");
    terminal.expect(">> ");
    assert_eq!(terminal.enter("print(i) end"), "1\n2\n");
    assert_eq!(terminal.enter("20 +"), "");
    assert_eq!(terminal.enter("22"), "42\n");
    terminal.press("\x04");
    assert_eq!(terminal.finish().1, Some(0));
}

#[test]
fn tables_show_their_contents() {
    let mut terminal = start(&Folder::new());
    terminal.enter("t = {1, 'a\\n', k = {true}, ['a b'] = 2.0} t.me = t");
    assert_eq!(
        terminal.enter("t"),
        "{ 1, \"a\\n\", k = { true }, [\"a b\"] = 2.0, me = <cycle> }\n"
    );
    assert_eq!(
        terminal.enter("setmetatable({}, {__tostring = function() return 'own' end})"),
        "own\n"
    );
    let long = terminal.enter("{('x'):rep(5000):byte(1, -1)}");
    assert!(
        long.ends_with("... 4900 more,\n}\n") && long.lines().all(|line| line.len() <= 80),
        "{long}"
    );
}

#[test]
fn completion_follows_index_tables_and_runs_nothing() {
    let mut terminal = start(&Folder::new());
    terminal.enter("Base = setmetatable({width = 3, widen = function() return 4 end}, {__index = function() ran = 1 end})");
    terminal.enter("windows = {setmetatable({}, {__index = setmetatable({}, {__index = Base})})}");
    assert_eq!(terminal.enter("wind\t[1].widt\t"), "3\n");
    assert_eq!(terminal.enter("windows[1]:w\t()"), "4\n");
    assert_eq!(terminal.enter("('a'):upp\t()"), "A\n");
    assert_eq!(terminal.enter("Base.none.x\t\x15ran"), "nil\n");
}

#[test]
fn history_outlives_the_session() {
    let folder = Folder::new();
    let mut terminal = start(&folder);
    terminal.enter("6 *");
    terminal.enter("7");
    drop(terminal);
    assert_eq!(start(&folder).enter("\x1b[A"), "42\n");
}

#[test]
fn ctrl_c_drops_the_entry_or_stops_it() {
    let mut terminal = start(&Folder::new());
    terminal.enter("if true then");
    terminal.press("\x03");
    terminal.await_editor();
    terminal.press("print(6 * 7) while true do end\r");
    terminal.expect("42\r\n");
    terminal.press("\x03");
    assert_contains(&terminal.await_editor(), "interrupted!");
    assert_eq!(terminal.enter("1"), "1\n");
}

#[test]
fn a_timeout_ends_only_its_entry() {
    let folder = Folder::new();
    let mut terminal = Terminal::start(&folder, "lua --timeout=100ms");
    terminal.await_editor();
    assert_contains(&terminal.enter("while true do end"), "timeout");
    assert_eq!(terminal.enter("1"), "1\n");
}

#[test]
fn syntax_is_coloured_unless_refused() {
    let folder = Folder::new();
    let mut terminal = Terminal::start(&folder, "lua");
    terminal.await_editor();
    terminal.press("return 'a'");
    terminal.expect("\x1b[35mreturn\x1b[0m \x1b[32m'a'\x1b[0m");

    let mut terminal = start(&folder);
    terminal.press("return 6 * 7\r");
    assert!(!terminal.expect("42").contains("\x1b[0m"));
}
