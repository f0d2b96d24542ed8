//! Parses the command line.
//!
//! `lua`'s grammar fits no option parser: `-e` and `-l` run in the order given, a value may not start
//! with a dash, options end at the script's name, and scripts see the whole line by position. The
//! messages for a bad line are fixed too. Arguments stay bytes throughout.

use std::ffi::OsString;
use std::path::PathBuf;
use std::time::Duration;

use lua_number::Level;
use perilune_cli::raw::level_of_program;

/// What the command line asks for.
#[derive(Debug, Default, PartialEq)]
pub struct Arguments {
    pub level: Level,
    pub steps: Vec<Step>,
    pub script: Option<Script>,
    pub interactive: bool,
    pub show_version: bool,
    pub show_help: bool,
    pub ignore_environment: bool,
    pub sandbox: bool,
    pub max_memory: Option<usize>,
    pub timeout: Option<Duration>,
    pub profile: bool,
    pub flame_graph: Option<PathBuf>,
}

/// An option that acts at its place on the line.
#[derive(Debug, PartialEq)]
pub enum Step {
    Execute(Vec<u8>),
    Require { global: Vec<u8>, module: Vec<u8> },
    EnableWarnings,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Script {
    /// Where its name is on the line.
    pub position: usize,
    pub is_standard_input: bool,
}

#[derive(Debug, PartialEq, thiserror::Error)]
pub enum Mistake {
    #[error("unrecognized option '{0}'")]
    Unrecognized(String),
    #[error("'{0}' needs argument")]
    NeedsArgument(String),
    #[error("invalid value '{value}' for '{option}' ({expected} expected)")]
    InvalidValue { option: String, value: String, expected: &'static str },
}

impl Arguments {
    /// Parses `line`, which starts with the program's name. A mistake comes with the level so far.
    pub fn parse(line: &[OsString]) -> Result<Arguments, (Mistake, Level)> {
        let level = line.first().map_or(Level::default(), |name| level_of_program(name));
        let mut parser =
            Parser { line, next: 1, arguments: Arguments { level, ..Arguments::default() } };
        match parser.parse() {
            Ok(()) => Ok(parser.arguments),
            Err(mistake) => Err((mistake, parser.arguments.level)),
        }
    }

    /// Whether the line names nothing to do, so that the script comes from standard input.
    pub fn is_idle(&self) -> bool {
        let executes = self.steps.iter().any(|step| matches!(step, Step::Execute(_)));
        self.script.is_none() && !executes && !self.show_version
    }
}

struct Parser<'a> {
    line: &'a [OsString],
    next: usize,
    arguments: Arguments,
}

impl<'a> Parser<'a> {
    fn parse(&mut self) -> Result<(), Mistake> {
        let mut modules = Vec::new();
        while let Some(word) = self.line.get(self.next) {
            let position = self.next;
            self.next += 1;
            match word.as_encoded_bytes() {
                b"-i" => (self.arguments.interactive, self.arguments.show_version) = (true, true),
                b"-v" | b"--version" => self.arguments.show_version = true,
                b"-E" => self.arguments.ignore_environment = true,
                b"-W" => self.arguments.steps.push(Step::EnableWarnings),
                b"--help" => self.arguments.show_help = true,
                b"--sandbox" => self.arguments.sandbox = true,
                b"--profile" => self.arguments.profile = true,
                [b'-', b'e', attached @ ..] => {
                    let source = self.short_value("-e", attached)?;
                    self.arguments.steps.push(Step::Execute(source));
                }
                [b'-', b'l', attached @ ..] => {
                    let module = self.short_value("-l", attached)?;
                    modules.push(self.arguments.steps.len());
                    self.arguments.steps.push(Step::Require { global: module.clone(), module });
                }
                b"--" => {
                    let script = Script { position: self.next, is_standard_input: false };
                    self.arguments.script = (self.next < self.line.len()).then_some(script);
                    break;
                }
                [b'-', _, ..] => self.long_option(word)?,
                name => {
                    self.arguments.script =
                        Some(Script { position, is_standard_input: name == b"-" });
                    break;
                }
            }
        }
        // What depends on the level waits until here, since `--lua` may come last.
        if self.arguments.level >= Level::Lua54 {
            modules.into_iter().for_each(|index| self.arguments.steps[index].split_global_name());
        } else if self.arguments.steps.contains(&Step::EnableWarnings) {
            return Err(Mistake::Unrecognized("-W".to_owned()));
        }
        Ok(())
    }

    fn short_value(&mut self, option: &str, attached: &[u8]) -> Result<Vec<u8>, Mistake> {
        let value = if attached.is_empty() {
            self.next_value(option)?.as_encoded_bytes()
        } else {
            attached
        };
        Ok(value.to_vec())
    }

    fn next_value(&mut self, option: &str) -> Result<&'a OsString, Mistake> {
        let value =
            self.line.get(self.next).filter(|value| !value.as_encoded_bytes().starts_with(b"-"));
        self.next += 1;
        value.ok_or_else(|| Mistake::NeedsArgument(option.to_owned()))
    }

    /// Handles `--name=value` and `--name value`.
    fn long_option(&mut self, word: &OsString) -> Result<(), Mistake> {
        let text = word.to_string_lossy();
        let option = text.split('=').next().unwrap_or_default();
        if !["--lua", "--max-memory", "--timeout", "--flamegraph"].contains(&option) {
            return Err(Mistake::Unrecognized(text.into_owned()));
        }
        let value = match word.as_encoded_bytes().get(option.len() + 1..) {
            Some([]) => return Err(Mistake::NeedsArgument(option.to_owned())),
            Some(attached) => os_string(attached),
            None => self.next_value(option)?.clone(),
        };
        let text = value.to_string_lossy();
        let invalid = |expected| Mistake::InvalidValue {
            option: option.to_owned(),
            value: text.to_string(),
            expected,
        };
        let arguments = &mut self.arguments;
        match option {
            "--lua" => {
                arguments.level = Level::from_name(&text).ok_or_else(|| invalid("5.3 or 5.4"))?
            }
            "--max-memory" => {
                arguments.max_memory =
                    Some(parse_size(&text).ok_or_else(|| invalid("a size such as 64M"))?);
            }
            "--timeout" => {
                let timeout =
                    parse_duration(&text).ok_or_else(|| invalid("a time such as 2.5 or 300ms"))?;
                arguments.timeout = Some(timeout);
            }
            _ => arguments.flame_graph = Some(PathBuf::from(&value)),
        }
        Ok(())
    }
}

impl Step {
    /// Applies 5.4's rules for `-l`: `g=mod` names the global, and otherwise `mod-v2` goes in `mod`.
    fn split_global_name(&mut self) {
        let Step::Require { global, module } = self else { return };
        let position = |mark| global.iter().position(|&byte| byte == mark);
        if let Some(equals) = position(b'=') {
            module.drain(..=equals);
            global.truncate(equals);
        } else if let Some(dash) = position(b'-') {
            global.truncate(dash);
        }
    }
}

/// Bytes as a file name.
pub fn os_string(bytes: &[u8]) -> OsString {
    #[cfg(unix)]
    return std::os::unix::ffi::OsStringExt::from_vec(bytes.to_vec());
    #[cfg(not(unix))]
    return String::from_utf8_lossy(bytes).into_owned().into();
}

/// Splits `2.5s` into a positive number and its unit in lower case.
fn parse_quantity(text: &str) -> Option<(f64, String)> {
    let (number, unit) = text.split_at(text.find(char::is_alphabetic).unwrap_or(text.len()));
    let number = number.trim().parse().ok().filter(|&number| number > 0.0)?;
    Some((number, unit.to_ascii_lowercase()))
}

fn parse_size(text: &str) -> Option<usize> {
    let (number, unit) = parse_quantity(text)?;
    let scale = match unit.as_str() {
        "" | "b" => 1,
        "k" | "kb" | "kib" => 1 << 10,
        "m" | "mb" | "mib" => 1 << 20,
        "g" | "gb" | "gib" => 1 << 30,
        _ => return None,
    };
    Some((number * f64::from(scale)).ceil() as usize)
}

fn parse_duration(text: &str) -> Option<Duration> {
    let (number, unit) = parse_quantity(text)?;
    let scale = match unit.as_str() {
        "ms" => 0.001,
        "" | "s" => 1.0,
        "m" | "min" => 60.0,
        "h" => 3600.0,
        _ => return None,
    };
    Duration::try_from_secs_f64(number * scale).ok()
}

#[cfg(test)]
mod tests {
    use pretty_assertions::assert_eq;

    use super::*;

    fn parse(line: &str) -> Result<Arguments, String> {
        let line: Vec<OsString> = line.split(' ').map(OsString::from).collect();
        Arguments::parse(&line).map_err(|(mistake, _)| mistake.to_string())
    }

    fn require(global: &str, module: &str) -> Step {
        Step::Require { global: global.into(), module: module.into() }
    }

    #[test]
    fn options_end_at_the_script() {
        let script =
            |line| parse(line).unwrap().script.map(|it| (it.position, it.is_standard_input));
        assert_eq!(script("lua -e x a.lua -z"), Some((3, false)));
        assert_eq!(script("lua - -z"), Some((1, true)));
        assert_eq!(script("lua -- -"), Some((2, false)));
        assert_eq!(script("lua -v --"), None);
    }

    #[test]
    fn the_level_comes_from_the_name_or_the_option() {
        let level = |line| parse(line).unwrap().level;
        assert_eq!(level("perilune"), Level::Lua54);
        assert_eq!(level("/opt/5.4/lua5.3"), Level::Lua53);
        assert_eq!(level("lua5.3 --lua=5.4"), Level::Lua54);
        assert_eq!(level("perilune --lua 5.3"), Level::Lua53);
    }

    #[test]
    fn only_the_newer_level_renames_modules() {
        let steps = |line| parse(line).unwrap().steps;
        assert_eq!(steps("lua -lg=m-2 -l m-2"), [require("g", "m-2"), require("m", "m-2")]);
        assert_eq!(steps("lua -lg=m --lua=5.3"), [require("g=m", "g=m")]);
    }

    #[test]
    fn limits_take_units() {
        let arguments = parse("lua --max-memory=1.5K --timeout 250ms").unwrap();
        assert_eq!(arguments.max_memory, Some(1536));
        assert_eq!(arguments.timeout, Some(Duration::from_millis(250)));
    }

    #[test]
    fn mistakes_are_named() {
        for (line, message) in [
            ("lua -iv", "unrecognized option '-iv'"),
            ("lua ---", "unrecognized option '---'"),
            ("lua -W --lua=5.3", "unrecognized option '-W'"),
            ("lua -e -v", "'-e' needs argument"),
            ("lua --timeout=", "'--timeout' needs argument"),
            ("lua --lua=5.1", "invalid value '5.1' for '--lua' (5.3 or 5.4 expected)"),
            (
                "lua --max-memory=0",
                "invalid value '0' for '--max-memory' (a size such as 64M expected)",
            ),
        ] {
            assert_eq!(parse(line).unwrap_err(), message);
        }
    }
}
