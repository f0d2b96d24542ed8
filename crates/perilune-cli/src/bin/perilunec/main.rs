//! `perilunec`: compiles Lua source to binary chunks and lists bytecode, as `luac` does.
//!
//! Every input is compiled before the output is opened, so a mistake never costs an older chunk.

#![forbid(unsafe_code)]

mod arguments;

use std::ffi::OsString;
use std::io::{self, BufWriter, Read, Write};
use std::mem::ManuallyDrop;
use std::process::ExitCode;
use std::sync::Arc;
use std::{env, fs};

use lua_bytecode::{Prototype, dump, is_binary_chunk, undump, write_listing};
use lua_compiler::compile;
use lua_lexer::script_source;
use lua_number::Level;
use perilune_cli::raw::banner;

use crate::arguments::{EXAMPLES, OPTIONS, Options, Stream};

/// A message for the user. File names and source text need not be UTF-8.
struct Failure(Vec<u8>);

impl Failure {
    /// "cannot `action` `name`", and the system's reason as C would give it.
    fn cannot(action: &str, name: &[u8], error: &io::Error) -> Failure {
        let reason = error.to_string();
        let reason = reason.split(" (os error ").next().unwrap_or_default();
        Failure([b"cannot ", action.as_bytes(), b" ", name, b": ", reason.as_bytes()].concat())
    }
}

fn main() -> ExitCode {
    let mut arguments = env::args_os();
    let program = arguments.next().filter(|name| !name.is_empty());
    let program = program.unwrap_or_else(|| OsString::from("perilunec"));
    let usage = format!("usage: {} [options] [filenames]\n{OPTIONS}", program.display());
    let result = match Options::parse(&program, arguments) {
        Ok(options) if options.show_help => print(|out| write!(out, "{usage}\n{EXAMPLES}")),
        Ok(options) => run(&options),
        Err(error) => Err(Failure(format!("{error}\n{}", usage.trim_end()).into_bytes())),
    };
    let Err(Failure(message)) = result else { return ExitCode::SUCCESS };
    // If this fails there is nowhere left to say so.
    let _ = io::stderr().write_all(&[program.as_encoded_bytes(), b": ", &message, b"\n"].concat());
    ExitCode::FAILURE
}

fn run(options: &Options) -> Result<(), Failure> {
    if options.show_version {
        print(|out| out.write_all(banner(options.level).as_bytes()))?;
    }
    let chunks = options.inputs.iter().map(|input| load(input, options.level));
    let chunks = chunks.collect::<Result<Vec<_>, _>>()?;
    let is_combined = chunks.len() > 1;
    let main = match <[Prototype; 1]>::try_from(chunks) {
        Ok([only]) => only,
        Err(several) if is_combined => combine(several, options.level)?,
        Err(_none) => return Ok(()),
    };
    // The process is about to end, which frees a large chunk much faster than dropping it would.
    let mut main = ManuallyDrop::new(main);

    if let Some(detail) = options.listing {
        print(|out| write_listing(out, &main, detail))?;
    }
    let Some(output) = &options.output else { return Ok(()) };
    if is_combined {
        // They are the lines of no file.
        main.lines.clear();
    }
    let chunk = dump(&main, options.strip).map_err(|_| Failure(b"not enough memory".to_vec()))?;
    match output {
        Stream::Standard => print(|out| out.write_all(&chunk)),
        Stream::File(path) => {
            let name = path.as_os_str().as_encoded_bytes();
            let mut file =
                fs::File::create(path).map_err(|it| Failure::cannot("open", name, &it))?;
            file.write_all(&chunk).map_err(|error| Failure::cannot("write", name, &error))
        }
    }
}

fn load(input: &Stream, level: Level) -> Result<Prototype, Failure> {
    let mut bytes = Vec::new();
    let (prefix, name, result) = match input {
        Stream::Standard => (b"=", &b"stdin"[..], io::stdin().read_to_end(&mut bytes)),
        Stream::File(path) => {
            let name = path.as_os_str().as_encoded_bytes();
            let mut file = fs::File::open(path).map_err(|it| Failure::cannot("open", name, &it))?;
            (b"@", name, file.read_to_end(&mut bytes))
        }
    };
    result.map_err(|error| Failure::cannot("read", name, &error))?;
    let chunk = script_source(&bytes)
        .map_err(|error| Failure([name, b": ", error.to_string().as_bytes()].concat()))?;
    let chunk_name = [prefix, name].concat();
    if is_binary_chunk(&chunk) {
        undump(&chunk, &chunk_name, level).map_err(|error| Failure(error.message().to_vec()))
    } else {
        compile(&chunk, &chunk_name, level).map_err(|error| Failure(error.message().to_vec()))
    }
}

/// A main function that calls each of `chunks` in turn, with its own `_ENV`.
fn combine(chunks: Vec<Prototype>, level: Level) -> Result<Prototype, Failure> {
    let calls = "(function() end)();".repeat(chunks.len());
    let mut main = compile(calls.as_bytes(), b"=(luac)", level)
        .map_err(|error| Failure(error.message().to_vec()))?;
    for (slot, mut chunk) in main.prototypes.iter_mut().zip(chunks) {
        match &mut chunk.upvalues[..] {
            [] => {}
            [environment] => (environment.in_stack, environment.index) = (false, 0),
            _ => return Err(Failure(b"cannot combine a chunk with several upvalues".to_vec())),
        }
        *slot = Arc::new(chunk);
    }
    Ok(main)
}

/// Writes to standard output. A reader that has had enough, as `head` does, is no failure.
fn print(write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<(), Failure> {
    let mut output = BufWriter::new(io::stdout().lock());
    match write(&mut output).and_then(|()| output.flush()) {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
            Err(Failure::cannot("write", b"stdout", &error))
        }
        _ => Ok(()),
    }
}

#[cfg(test)]
mod tests {
    use lua_bytecode::verify;
    use pretty_assertions::assert_eq;

    use super::*;

    fn failure(Failure(message): Failure) -> String {
        String::from_utf8(message).unwrap()
    }

    #[test]
    fn a_combined_chunk_hands_on_its_environment() {
        let chunk = |name: &[u8]| compile(b"x = 1", name, Level::Lua53).unwrap();
        let main =
            combine(vec![chunk(b"@a"), chunk(b"@b")], Level::Lua53).map_err(failure).unwrap();
        assert_eq!(verify(&main), Ok(()));
        let parts = main.prototypes.iter().map(|it| (it.source_name(), it.upvalues[0].in_stack));
        assert_eq!(parts.collect::<Vec<_>>(), [(&b"@a"[..], false), (b"@b", false)]);
    }

    #[test]
    fn a_dumped_closure_with_other_upvalues_cannot_be_combined() {
        let main = compile(b"local a; return function() x = a end", b"=", Level::Lua54).unwrap();
        let closure = Prototype::clone(&main.prototypes[0]);
        let message = combine(vec![main, closure], Level::Lua54).map_err(failure).unwrap_err();
        assert_eq!(message, "cannot combine a chunk with several upvalues");
    }

    #[test]
    #[cfg(unix)]
    fn a_missing_file_is_reported_as_luac_does() {
        let result = load(&Stream::File("no/such.lua".into()), Level::Lua54).map_err(failure);
        assert_eq!(result.unwrap_err(), "cannot open no/such.lua: No such file or directory");
    }
}
