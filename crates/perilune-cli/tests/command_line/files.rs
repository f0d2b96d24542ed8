//! A script means the same however it was saved and however it is loaded.

use pretty_assertions::assert_eq;

use crate::support::{Folder, assert_contains};

const SCRIPT: &str = "#!/usr/bin/env lua\n-- d\u{e9}j\u{e0} vu\nlocal text = [[\n\u{e9}\n\u{1f319}]]\n\
                      print(debug.getinfo(1, 'l').currentline, #text, utf8.len(text))\n";
const EVERY_LOADER: &str = "for l in lua lua5.3; do $l a.lua; $l - <a.lua; $l -l a -e ''; \
                            $l -e 'dofile \"a.lua\"; loadfile \"a.lua\" ()'; done";

fn utf16(text: &str, bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(bytes).collect()
}

#[test]
fn line_ends_and_encodings_change_nothing() {
    let windows = format!("\u{feff}{}", SCRIPT.replace('\n', "\r\n"));
    for (form, contents) in [
        ("plain", SCRIPT.into()),
        ("CRLF", SCRIPT.replace('\n', "\r\n").into()),
        ("CR", SCRIPT.replace('\n', "\r").into()),
        ("no final newline", SCRIPT.trim_end().into()),
        ("UTF-8 with a mark", windows.clone().into()),
        ("UTF-16LE", utf16(&windows, u16::to_le_bytes)),
        ("UTF-16BE", utf16(&windows, u16::to_be_bytes)),
    ] {
        assert_eq!(
            Folder::new().with("a.lua", contents).output(EVERY_LOADER),
            "6\t7\t3\n".repeat(10),
            "{form}"
        );
    }
}

#[test]
fn other_bytes_pass_through() {
    let folder = Folder::new().with("a.lua", b"-- caf\xe9\nprint(('\xe9\xff'):byte(1, -1))");
    assert_eq!(folder.output(EVERY_LOADER), "233\t255\n".repeat(10));
}

#[test]
fn utf16_without_a_mark_is_named() {
    for bytes in [u16::to_le_bytes, u16::to_be_bytes] {
        let folder = Folder::new().with("a.lua", utf16(SCRIPT, bytes));
        for command in [
            "lua a.lua",
            "lua -l a",
            "lua -e 'dofile \"a.lua\"'",
            "lua -e 'assert(loadfile \"a.lua\")'",
        ] {
            assert_contains(
                &folder.errors(command),
                "a.lua: file is UTF-16 without a byte-order mark",
            );
        }
    }
}

#[test]
fn a_folder_is_not_a_script() {
    assert_eq!(Folder::new().errors("lua bin"), "lua: cannot read bin: Is a directory\n");
}
