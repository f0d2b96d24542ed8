//! The command line: `luac`'s flags, and the level.
//!
//! It is parsed by hand because `luac`'s rules are not a library's: options end at the first file,
//! flags do not combine, and `-l` may repeat.

use std::ffi::{OsStr, OsString};
use std::path::PathBuf;

use lua_bytecode::Detail;
use lua_number::Level;
use perilune_cli::raw::level_of_program;

const DEFAULT_OUTPUT: &str = "luac.out";

pub const OPTIONS: &str = "\
Available options are:
  -l         list the bytecode (use -l -l to add constants, locals and upvalues)
  -o name    output to file 'name' (default is \"luac.out\"; '-' is stdout)
  -p         parse only
  -s         strip debug information
  -v         show version information
  --lua=5.3  compile Lua 5.3 (default is 5.4, unless the program's name ends in 5.3)
  --help     show this help, with examples
  --         stop handling options
  -          stop handling options and process stdin
";

pub const EXAMPLES: &str = "\
Several files become one chunk, which runs them in order. A file may itself be a binary chunk.
With -l or -p and no file, the input is \"luac.out\".

Examples:
  perilunec -p src/*.lua                   check syntax
  perilunec -s -o app.luac app.lua         compile without debug information
  perilunec -l -l -p app.lua               show the bytecode
  perilunec --lua=5.3 -o app.luac app.lua  write what luac5.3 would
";

/// A file, or the standard stream that `-` stands for.
#[derive(Debug, PartialEq)]
pub enum Stream {
    Standard,
    File(PathBuf),
}

impl From<OsString> for Stream {
    fn from(name: OsString) -> Stream {
        if name == "-" { Stream::Standard } else { Stream::File(name.into()) }
    }
}

#[derive(Debug, PartialEq)]
pub struct Options {
    pub level: Level,
    pub show_help: bool,
    pub show_version: bool,
    pub listing: Option<Detail>,
    pub strip: bool,
    /// `None` to write no chunk.
    pub output: Option<Stream>,
    /// Empty only if help or the version is all that was asked for.
    pub inputs: Vec<Stream>,
}

#[derive(Debug, PartialEq, thiserror::Error)]
pub enum UsageError {
    #[error("no input files given")]
    NoInput,
    #[error("'-o' needs argument")]
    NoOutput,
    #[error("unrecognized option '{}'", .0.display())]
    Unknown(OsString),
    #[error("unknown language level '{0}' (use 5.3 or 5.4)")]
    Level(String),
}

impl Options {
    pub fn parse(
        program: &OsStr,
        arguments: impl IntoIterator<Item = OsString>,
    ) -> Result<Options, UsageError> {
        let mut options = Options {
            level: level_of_program(program),
            show_help: false,
            show_version: false,
            listing: None,
            strip: false,
            output: None,
            inputs: Vec::new(),
        };
        let (mut output, mut parse_only) = (None, false);
        let mut arguments = arguments.into_iter().peekable();
        while let Some(option) = arguments.next_if(|argument| is_option(argument)) {
            match option.to_str().unwrap_or_default() {
                "--" => break,
                "-l" if options.listing.is_none() => options.listing = Some(Detail::Code),
                "-l" => options.listing = Some(Detail::Full),
                "-o" => {
                    let name = arguments.next().filter(|name| !name.is_empty() && !is_option(name));
                    output = Some(name.ok_or(UsageError::NoOutput)?);
                }
                "-p" => parse_only = true,
                "-s" => options.strip = true,
                "-v" => options.show_version = true,
                "--help" => options.show_help = true,
                other => match other.strip_prefix("--lua=") {
                    Some(name) => {
                        let level = Level::from_name(name);
                        options.level = level.ok_or_else(|| UsageError::Level(name.to_owned()))?;
                    }
                    None => return Err(UsageError::Unknown(option)),
                },
            }
        }
        options.inputs.extend(arguments.map(Stream::from));
        if !options.inputs.is_empty() {
            let output = output.unwrap_or_else(|| DEFAULT_OUTPUT.into());
            options.output = (!parse_only).then(|| output.into());
        } else if parse_only || options.listing.is_some() {
            options.inputs.push(Stream::File(DEFAULT_OUTPUT.into()));
        } else if !options.show_help && !options.show_version {
            return Err(UsageError::NoInput);
        }
        Ok(options)
    }
}

fn is_option(argument: &OsStr) -> bool {
    matches!(argument.as_encoded_bytes(), [b'-', _, ..])
}

#[cfg(test)]
mod tests {
    use pretty_assertions::assert_eq;

    use super::*;

    fn parse(line: &str) -> Result<Options, UsageError> {
        let mut words = line.split(' ').map(OsString::from);
        Options::parse(&words.next().unwrap(), words)
    }

    fn file(name: &str) -> Stream {
        Stream::File(name.into())
    }

    #[test]
    fn the_level_comes_from_the_flag_or_else_the_name() {
        assert_eq!(parse("perilunec a").unwrap().level, Level::Lua54);
        assert_eq!(parse("bin/luac5.3 a").unwrap().level, Level::Lua53);
        assert_eq!(parse("luac5.3 --lua=5.4 a").unwrap().level, Level::Lua54);
        assert_eq!(parse("c --lua=5.1 a"), Err(UsageError::Level("5.1".into())));
    }

    #[test]
    fn options_end_at_the_first_input() {
        assert_eq!(parse("c a -p").unwrap().inputs, [file("a"), file("-p")]);
        assert_eq!(parse("c -- -p -").unwrap().inputs, [file("-p"), Stream::Standard]);
        assert_eq!(parse("c -ps a"), Err(UsageError::Unknown("-ps".into())));
    }

    #[test]
    fn output_has_a_default_and_can_be_turned_off() {
        assert_eq!(parse("c a").unwrap().output, Some(file("luac.out")));
        assert_eq!(parse("c -o - a").unwrap().output, Some(Stream::Standard));
        assert_eq!(parse("c -p -o b a").unwrap().output, None);
        assert_eq!(parse("c -o -s a"), Err(UsageError::NoOutput));
    }

    #[test]
    fn without_inputs_a_listing_reads_the_default_output() {
        let options = parse("c -l -l").unwrap();
        assert_eq!(options.listing, Some(Detail::Full));
        assert_eq!((options.inputs, options.output), (vec![file("luac.out")], None));
        assert_eq!(parse("c -s"), Err(UsageError::NoInput));
        assert_eq!(parse("c -v").unwrap().inputs, []);
    }
}
