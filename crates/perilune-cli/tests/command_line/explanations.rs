//! What an error report adds on a terminal.

use pretty_assertions::assert_eq;

use crate::support::{Folder, assert_contains};
use crate::terminal::Terminal;

const CLASSES: &str = "\
local Widget = {width = 3}
Widget.__index = Widget
function Widget:grow(by) return self.width + by end
local Window = setmetatable({}, Widget)
Window.__index = Window
local w = setmetatable({}, Window)
";

fn report_of(folder: &Folder, command: &str) -> String {
    let (report, code) = Terminal::start(folder, &format!("env NO_COLOR=1 {command}")).finish();
    assert_eq!(code, Some(1), "{report}");
    report
}

fn report(script: &str) -> String {
    report_of(&Folder::new().with("a.lua", script), "lua a.lua")
}

#[test]
fn a_failed_lookup_shows_its_line_its_chain_and_the_nearest_name() {
    let expected = "\
lua: a.lua:7: attempt to perform arithmetic on a nil value (field 'widht')
  |
7 | print(w.widht + 1)
  |         ^^^^^
  |
  = note: looked for 'widht' in w, then Window, then Widget
  = help: did you mean 'width'?
stack traceback:
\ta.lua:7: in main chunk
\t[C]: in ?
";
    assert_eq!(report(&format!("{CLASSES}print(w.widht + 1)")), expected);
}

#[test]
fn mistakes_at_run_time_get_their_hints() {
    for (script, hint) in [
        ("w:gorw(1)", "did you mean 'grow'?"),
        (
            "local all = {list = {w}} local i = 1 return all.list[i].Width.x",
            "did you mean 'width'?",
        ),
        ("pritn(1)", "did you mean 'print'?"),
        ("Windwo.x = 1", "did you mean 'Window'?"),
        ("local s = 'a' s:uper()", "did you mean 'upper'?"),
        ("Window.__index = nil function Window:show() end w:show()", "add Window.__index = Window"),
        ("w.grow(1)", "call it with a colon, as w:grow(...)"),
        ("w.grow()", "call it with a colon, as w:grow(...)"),
        ("io.stdout.write('a')", "call it with a colon, as stdout:write(...)"),
    ] {
        assert_contains(&report(&format!("{CLASSES}{script}")), hint);
    }
}

#[test]
fn an_unsure_hint_is_not_given() {
    for script in [
        "w:explode()",
        "Widget.grow(w, nil)",
        "w:grow()",
        "x = 1 y()",
        "error('nil')",
        "string.rep()",
    ] {
        let report = report(&format!("{CLASSES}{script}"));
        assert!(!report.contains("help:"), "{report}");
    }
}

#[test]
fn syntax_errors_are_underlined_with_their_hints() {
    assert_contains(
        &report("x = 1\r\nif x != 2 then end"),
        "2 | if x != 2 then end\n  |      ^^\n",
    );
    assert_contains(&report("if x != 2 then end"), "'~='");
    assert_contains(&report("print(\u{201c}hi\u{201d})"), "typographic quote");
    assert_contains(&report("if x then\n  y()\n\n"), "2 |   y()\n  |      ^");
    let folder = Folder::new().with("m.lua", "local x <const> = 1");
    for command in ["lua5.3 m.lua", "lua5.3 -l m", "lua5.3 -e 'assert(loadfile \"m.lua\")'"] {
        assert_contains(&report_of(&folder, command), "this is Lua 5.4 syntax");
    }
}

#[test]
fn the_line_shown_is_the_one_that_ran() {
    let edited = report("io.open('a.lua', 'w'):write('innocent()'):close() error('x')");
    assert!(!edited.contains("innocent"), "{edited}");
    assert_contains(
        &report("local function f() error('x', 2) end\nf() -- caller"),
        "2 | f() -- caller",
    );
    assert_contains(
        &report_of(&Folder::new(), "lua -e 'return #none'"),
        "1 | return #none\n  |         ^^^^",
    );
    assert_contains(
        &report_of(&Folder::new().with("a.lua", b"x = '\xe9' .. none"), "lua a.lua"),
        "^^^^\n",
    );
}

#[test]
fn reports_are_coloured_unless_refused() {
    let folder = Folder::new();
    assert_contains(&Terminal::start(&folder, "lua -e 'none()'").finish().0, "\x1b[");
    assert!(!report_of(&folder, "lua -e 'none()'").contains('\x1b'));
}
