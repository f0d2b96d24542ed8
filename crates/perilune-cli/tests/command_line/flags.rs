//! The flags and environment of `lua`.

use std::ffi::OsStr;
use std::os::unix::ffi::OsStrExt;

use pretty_assertions::assert_eq;

use crate::support::{Folder, Run, assert_contains};

#[test]
fn the_level_follows_the_flag_and_the_name() {
    let output = Folder::new()
        .output("for l in lua lua5.3 'lua --lua=5.3'; do $l -e 'print(_VERSION)'; done");
    assert_eq!(output, "Lua 5.4\nLua 5.3\nLua 5.3\n");
}

#[test]
fn arg_is_the_whole_line_around_the_script() {
    let folder = Folder::new().with("a.lua", "print(table.concat(arg, '|', -3, #arg), ...)");
    assert_eq!(folder.output("lua -e x=1 a.lua -v ''"), "lua|-e|x=1|a.lua|-v|\t-v\t\n");
    assert_eq!(folder.output("lua -E -E - b <a.lua"), "lua|-E|-E|-|b\tb\n");
}

#[test]
fn steps_run_in_order_after_the_initializer() {
    let folder =
        Folder::new().with("m.lua", "io.write('m') return 7").with("init.lua", "io.write('i')");
    assert_eq!(
        folder.output("LUA_INIT=@init.lua lua -e 'io.write(1)' -l g=m -e 'io.write(g)'"),
        "i1m7"
    );
    assert_eq!(folder.output("LUA_INIT='x=1' LUA_INIT_5_3='x=2' lua5.3 -e 'print(x)'"), "2\n");
    assert_eq!(folder.output("LUA_INIT='x=1' lua -E -e 'print(x)'"), "nil\n");
}

#[test]
fn modules_are_found_where_debian_and_luarocks_put_them() {
    let folder = Folder::new().with(".luarocks/share/lua/5.4/rock/init.lua", "return 'found'");
    assert_eq!(folder.output("lua -l rock -e 'print(rock)'"), "found\n");
    assert_contains(&folder.errors("lua5.3 -l rock"), "no file '/usr/share/lua/5.3/rock.lua'");
    assert_contains(
        &folder.output("LUA_PATH='a/?;;' lua -e 'print(package.path)'"),
        "a/?;/usr/local/share/lua/5.4/?.lua;",
    );
}

#[test]
fn a_c_module_is_reported_as_unsupported() {
    let errors = Folder::new().with("native.so", "").errors("lua -l native");
    assert_contains(
        &errors,
        "error loading module 'native' from file './native.so':\n\tC modules are not supported",
    );
}

#[test]
fn an_error_reaches_a_pipe_as_the_reference_writes_it() {
    let folder = Folder::new()
        .with("a.lua", "local function f() error('boom') end\nio.write('before')\nf()");
    let errors = "lua: a.lua:1: boom\nstack traceback:\n\t[C]: in function 'error'\n\
                  \ta.lua:1: in local 'f'\n\ta.lua:3: in main chunk\n\t[C]: in ?\n";
    assert_eq!(
        folder.run("lua a.lua"),
        Run { output: "before".into(), errors: errors.into(), code: 1 }
    );
    assert_eq!(folder.errors("lua -e 'x != 1'"), "lua: (command line):1: syntax error near '!'\n");
    assert_eq!(
        folder.errors("lua none.lua"),
        "lua: cannot open none.lua: No such file or directory\n"
    );
    assert_eq!(
        folder.errors(
            "lua -e 'error(setmetatable({}, {__tostring = function() return \"it\" end}))'"
        ),
        "lua: it\n"
    );
}

#[test]
fn warnings_need_turning_on() {
    assert_eq!(
        Folder::new().run("lua -e 'warn(\"a\")' -W -e 'warn(\"b\", \"c\")'").errors,
        "Lua warning: bc\n"
    );
}

#[test]
fn exit_runs_finalizers_only_when_asked() {
    let script =
        "x = setmetatable({}, {__gc = function() io.write('gc') end}) os.exit(3, ... == 'close')";
    let folder = Folder::new().with("a.lua", script);
    assert_eq!(folder.run("lua a.lua"), Run { output: "".into(), errors: "".into(), code: 3 });
    assert_eq!(folder.run("lua a.lua close").output, "gc");
}

#[test]
fn names_and_arguments_are_bytes() {
    let folder = Folder::new()
        .with(OsStr::from_bytes(b"caf\xe9.lua"), "print(arg[0]:byte(4), (...):byte(1, -1))");
    assert_eq!(folder.output(OsStr::from_bytes(b"lua caf\xe9.lua \xff\xfe")), "233\t255\t254\n");
}

#[test]
fn help_names_every_flag() {
    let help = Folder::new().output("lua --help");
    for flag in
        "-e -i -l -v -E -W --lua --sandbox --max-memory --timeout --profile --flamegraph".split(' ')
    {
        assert_contains(&help, &format!("\n  {flag}"));
    }
    assert_contains(
        &Folder::new().errors("lua -x"),
        "lua: unrecognized option '-x'\nusage: lua [options]",
    );
}
