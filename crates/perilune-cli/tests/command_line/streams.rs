//! Output is never lost or reordered, and failures to write are the reference's.

use pretty_assertions::assert_eq;

use crate::support::Folder;

#[test]
fn every_way_of_ending_flushes_every_file() {
    for ending in ["", "os.exit(0)", "os.exit(0, true)", "error()"] {
        let script = format!("f = io.open('f', 'w') f:write('file') io.write('out') {ending}");
        assert_eq!(
            Folder::new().with("a.lua", script).run("lua a.lua; cat f").output,
            "outfile",
            "{ending}"
        );
    }
}

#[test]
fn output_keeps_its_order_against_errors_and_commands() {
    let script = "for i = 1, 1000 do print() end
                  io.write(1) io.stderr:write(2) io.write(3) os.execute('printf 4') io.write(5)
                  io.popen('cat', 'w'):write(6):close() print(7) io.open('/dev/stdout', 'a'):write(8):close()";
    assert_eq!(
        Folder::new().with("a.lua", script).output("lua a.lua 2>&1").trim_start(),
        "1234567\n8"
    );
}

#[test]
fn a_printed_line_arrives_while_the_script_goes_on() {
    let script = "for i = 1, 1000 do print(i) end repeat until os.rename('seen', 'seen')";
    let command = "lua --timeout=60 a.lua | { sed -n '1000{p;q;}'; touch seen; }";
    assert_eq!(Folder::new().with("a.lua", script).output(command), "1000\n");
}

#[test]
fn unread_input_is_left_for_the_next_program() {
    let folder = Folder::new().with("in", "one\ntwo\n");
    assert_eq!(folder.output("{ lua -e 'io.read()'; cat; } <in"), "two\n");
    assert_eq!(
        folder.output("cat in | { lua -e 'io.stdin:setvbuf(\"no\") io.read()'; cat; }"),
        "two\n"
    );
}

#[cfg(target_os = "linux")]
#[test]
fn a_full_disk_is_an_error_result() {
    let script = "local function show(...) io.stderr:write(table.concat({select(2, ...)}, ' '), ';') end
                  show(io.write('a')) show(io.flush()) show(io.write(('a'):rep(5000))) print('ignored')
                  show(io.open('/dev/full', 'w'):write('a'):close())";
    let run = Folder::new().with("a.lua", script).run("lua a.lua >/dev/full");
    assert_eq!(
        (run.errors, run.code),
        (format!(";{}", "No space left on device 28;".repeat(3)), 0)
    );
}

#[test]
fn a_closed_pipe_ends_the_program_unless_the_signal_is_ignored() {
    let script =
        "local ok, message, code repeat ok, message, code = io.write('line\\n') until not ok
                  io.stderr:write(message, ' ', code, ' ')";
    let folder = Folder::new().with("a.lua", script);
    assert_eq!(folder.run("{ lua a.lua; echo $? >&2; } | head -n 1").errors, "141\n");
    assert_eq!(
        folder.run("trap '' PIPE; { lua a.lua; echo $? >&2; } | head -n 1").errors,
        "Broken pipe 32 0\n"
    );
}

#[test]
fn forgotten_files_do_not_use_up_the_descriptors() {
    let folder =
        Folder::new().with("a.lua", "for i = 1, 500 do assert(io.open('a.lua')) end print('done')");
    assert_eq!(folder.output("ulimit -n 40; lua a.lua"), "done\n");
}

#[test]
fn local_time_follows_the_zone() {
    let script = "print(os.date('%F %T %Z %z', 1688229000), os.time{year = 2023, month = 7, day = 1, min = 30})";
    let output = Folder::new().with("a.lua", script).output("TZ=EST5EDT,M3.2.0,M11.1.0 lua a.lua");
    assert_eq!(output, "2023-07-01 12:30:00 EDT -0400\t1688229000\n");
}
