//! `--sandbox`, `--max-memory`, `--timeout` and Ctrl-C.

use pretty_assertions::assert_eq;

use crate::support::{Folder, assert_contains};
use crate::terminal::Terminal;

#[test]
fn a_sandbox_has_output_but_no_way_out() {
    let script = "io.write(...) print(io.open, os.execute, os.getenv, debug, dofile, loadfile, x)
                  print((pcall(require, 'a')), load(string.dump(function() end)))";
    let output = Folder::new().with("a.lua", script).output("LUA_INIT=x=1 lua --sandbox a.lua hi");
    let absent = ["nil"; 7].join("\t");
    assert_eq!(
        output,
        format!("hi{absent}\nfalse\tnil\tattempt to load a binary chunk (mode is 't')\n")
    );
}

#[test]
fn a_sandbox_refuses_a_compiled_script() {
    let errors = Folder::new()
        .errors("lua -e 'io.write(string.dump(load \"\"))' >a.out; lua --sandbox a.out");
    assert_eq!(errors, "lua: attempt to load a binary chunk (mode is 't')\n");
}

#[test]
fn the_memory_cap_counts_only_what_is_alive() {
    let folder = Folder::new();
    for script in [
        "local t = {} for i = 1, 1e9 do t[i] = {} end",
        "io.open(\"/dev/zero\"):read(\"a\")",
        "io.lines(\"/dev/zero\")()",
    ] {
        assert_eq!(
            folder.errors(&format!("lua --max-memory=2M -e '{script}'")),
            "lua: not enough memory\n"
        );
    }
    assert_eq!(
        folder.output(
            "lua --max-memory=2M -e 'for i = 1, 100 do s = (\"x\"):rep(5e5 + i) end print(#s)'"
        ),
        "500100\n"
    );
}

#[test]
fn no_script_outlasts_its_timeout() {
    for script in [
        "while true do pcall(function() while true do end end) end",
        "coroutine.wrap(function() while true do end end)()",
        "xpcall(error, function() while true do end end)",
        "x = setmetatable({}, {__gc = function() while true do end end})",
        "os.execute('mkfifo pipe') io.open('pipe')",
    ] {
        let run = Folder::new()
            .with("a.lua", format!("io.write('kept') {script}"))
            .run("lua --timeout=200ms a.lua");
        assert_contains(&run.errors, "lua: timeout: the time limit of 200ms was exceeded");
        assert_eq!((&*run.output, run.code), ("kept", 1), "{script}");
    }
}

#[test]
fn ctrl_c_stops_a_script_with_a_traceback() {
    for work in ["while true do end", "coroutine.wrap(function() while true do end end)()"] {
        let folder = Folder::new().with("a.lua", format!("print('ready')\n{work}"));
        let mut terminal = Terminal::start(&folder, "lua a.lua");
        terminal.expect("ready");
        terminal.press("\x03");
        let (report, code) = terminal.finish();
        assert_contains(&report, "interrupted!");
        assert_contains(&report, "\ta.lua:2: in main chunk");
        assert_eq!(code, Some(1));
    }
}

#[test]
fn ctrl_c_during_a_command_is_for_the_command() {
    let folder = Folder::new()
        .with("a.lua", "print(os.execute('echo ready; exec sleep 60')) for i = 1, 1e5 do end");
    let mut terminal = Terminal::start(&folder, "lua a.lua");
    terminal.expect("ready");
    terminal.press("\x03");
    let (output, code) = terminal.finish();
    assert_contains(&output, "nil\tsignal\t2");
    assert_eq!(code, Some(0));
}

#[cfg(target_os = "linux")]
#[test]
fn ctrl_c_reaches_a_script_that_waits_for_input() {
    let folder =
        Folder::new().with("a.lua", "print('ready') while true do io.read() print('went on') end");
    let mut terminal = Terminal::start(&folder, "lua a.lua");
    terminal.expect("ready");
    terminal.await_sleep();
    terminal.press("\x03");
    let (report, code) = terminal.finish();
    assert_contains(&report, "interrupted!");
    assert!(!report.contains("\nwent on") && !report.contains("^Cwent on"), "{report}");
    assert_eq!(code, Some(1));
}
