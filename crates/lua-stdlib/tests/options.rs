//! What a host can choose about the libraries.

use std::io::{self, Write};
use std::sync::{Arc, Mutex};

use lua_stdlib::{ChunkMode, Libraries, LoadError, Module, Options, compile, compile_file};
use lua_vm::{Level, State};
use pretty_assertions::assert_eq;

#[derive(Clone, Default)]
struct Sink(Arc<Mutex<Vec<u8>>>);

impl Write for Sink {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.0.lock().unwrap().write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

/// Checks what `source` writes, at both levels, by the time its state has closed.
#[track_caller]
fn check(options: impl Fn() -> Options, source: &str, expected: &str) {
    for &level in Level::ALL {
        let sink = Sink::default();
        let chunk = compile(source.as_bytes(), b"=test", ChunkMode::Text, level).unwrap();
        State::new(level).unwrap().enter(|cx| {
            options().output(sink.clone()).open(cx).unwrap();
            cx.push(cx.load(&chunk, cx.globals().into()).unwrap()).unwrap();
            assert!(cx.protected_call(0, Some(0), None).is_ok(), "{:?}", cx.peek());
        });
        assert_eq!(String::from_utf8_lossy(&sink.0.lock().unwrap()), expected, "at {level}");
    }
}

#[test]
fn only_the_chosen_libraries_are_opened() {
    let options = || Options::new().libraries(Libraries::BASE | Libraries::MATH);
    check(options, "print(math.abs(-1), io, string, require)", "1\tnil\tnil\tnil\n");
}

#[test]
fn all_standard_output_goes_to_the_sink() {
    let source =
        "print(1) io.write(2) io.stdout:setvbuf('full') io.stdout:write(3, select(2, io.close()))";
    check(Options::new, source, "1\n23cannot close standard file");
}

#[test]
fn a_sandbox_has_exactly_what_is_documented() {
    let source = "
        for _, library in ipairs{io, os, package, getmetatable(io.stdout).__index} do
          local names = {}
          for name in pairs(library) do names[#names + 1] = name:match('^%a+') end
          table.sort(names)
          print(table.concat(names, ' '))
        end
        print(debug, package.loaded.debug, dofile, loadfile, #package.searchers)
        local dump = string.dump(function() end)
        print((load(dump)), (load(dump, 'x', 'b')), (load(function() local d = dump dump = nil return d end)))";
    let expected = "flush stdout type write\nclock date difftime time\nconfig cpath loaded path preload searchers\n\
                    close flush setvbuf write\nnil\tnil\tnil\tnil\t1\nnil\tnil\tnil\n";
    check(|| Options::new().sandboxed(true), source, expected);
}

#[test]
fn resolvers_come_between_preload_and_files() {
    let options = || {
        Options::new().search_files(false).module_resolver(|name| match name {
            "good" | "early" => {
                Ok(Some(Module::new("@lib/good.lua", "\u{feff}return table.concat({...}, ' ')")))
            }
            "bad" => Ok(Some(Module::new("=bad", "?"))),
            "locked" => Err(io::Error::other("no entry")),
            _ => Ok(None),
        })
    };
    let source = "package.preload.early = function() return 'preloaded' end
                  for _, name in ipairs{'good', 'early', 'bad', 'locked', 'none'} do print((select(2, pcall(require, name)))) end";
    let expected = "good lib/good.lua\npreloaded\n\
                    error loading module 'bad' from file 'bad':\n\tbad:1: unexpected symbol near '?'\n\
                    error loading module 'locked':\n\tno entry\n\
                    module 'none' not found:\n\tno field package.preload['none']\n\tno module 'none' in the host\n";
    check(options, source, expected);
}

#[test]
fn a_reader_need_not_end() {
    let source = "print(load(function() return 'x = = 1 ' end, '=endless'))
                  local dump = string.dump(function() return 5 end)
                  print(load(function() return dump end)())
                  local count = 0
                  local ends = {[1] = 'goto last ', [20000] = '::last:: return 6', [20001] = ''}
                  print(load(function() count = count + 1 return ends[count] or 'n = 1 ' end)())";
    check(Options::new, source, "nil\tendless:1: unexpected symbol near '='\n5\n6\n");
}

#[test]
fn load_errors_say_what_kind_they_are() {
    let folder = tempfile::tempdir().unwrap();
    let missing = compile_file(&folder.path().join("none.lua"), ChunkMode::Any, Level::Lua54);
    assert!(matches!(missing, Err(LoadError::File(_))));
    let unfinished = compile(b"if x then", b"=x", ChunkMode::Any, Level::Lua54);
    assert!(matches!(unfinished, Err(LoadError::Syntax(error)) if error.is_incomplete()));
    let refused = compile(b"", b"=x", ChunkMode::Binary, Level::Lua54).unwrap_err();
    assert_eq!(refused.to_string(), "attempt to load a text chunk (mode is 'b')");
}
