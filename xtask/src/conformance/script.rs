//! A conformance script and what its comments promise. `tests/README.md` describes the format.
//!
//! The comments are found by plain text search, not by a Lua lexer, so that the runner shares no
//! code with what it tests. An unknown marker is an error: a typo must not switch a check off.

use std::fs;
use std::path::{Path, PathBuf};

use crate::{LEVELS, Level, Result, parse_level, workspace};

/// Where a script writes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stream {
    /// Standard output.
    Output,
    /// Standard error.
    Error,
}

/// Each kind of expectation comment: its arrow, its stream and the level that it is limited to.
const ARROWS: [(&str, Stream, Option<Level>); 4] = [
    ("-->", Stream::Output, None),
    ("--5.3>", Stream::Output, Some(Level::Lua53)),
    ("--5.4>", Stream::Output, Some(Level::Lua54)),
    ("--stderr>", Stream::Error, None),
];

/// One script under `tests/`.
#[derive(Clone, Debug)]
pub struct Script {
    /// Its path below the directory of scripts.
    pub name: String,
    /// Its full path.
    pub path: PathBuf,
    /// Whether it is too slow for a collection at every safe point, or for valgrind.
    pub heavy: bool,
    /// The status that it exits with.
    pub exit_code: i32,
    only_level: Option<Level>,
    differing_references: Vec<Level>,
    expectations: Vec<Expectation>,
}

#[derive(Clone, Debug)]
struct Expectation {
    line: usize,
    stream: Stream,
    level: Option<Level>,
    text: String,
}

impl Script {
    /// Reads every script under `directory`.
    pub fn load_all(directory: &Path) -> Result<Vec<Self>> {
        let load = |path: PathBuf| {
            let name = workspace::relative_name(&path, directory);
            let source = fs::read(&path)?;
            Self::parse(name.clone(), path, &String::from_utf8_lossy(&source))
                .map_err(|error| format!("{name}: {error}").into())
        };
        workspace::files_under(directory, "lua")?.into_iter().map(load).collect()
    }

    /// Whether the script is meant for `level`.
    pub fn runs_at(&self, level: Level) -> bool {
        self.only_level.is_none_or(|only| only == level)
    }

    /// Whether the installed reference of `level` is known to behave otherwise.
    pub fn differs_at(&self, level: Level) -> bool {
        self.differing_references.contains(&level)
    }

    /// The lines expected on `stream`, each with the number of the source line that states it.
    pub fn expected(&self, stream: Stream, level: Level) -> Vec<(usize, &str)> {
        self.expectations
            .iter()
            .filter(|each| each.stream == stream && each.level.is_none_or(|only| only == level))
            .map(|each| (each.line, each.text.as_str()))
            .collect()
    }

    fn parse(name: String, path: PathBuf, source: &str) -> Result<Self> {
        let mut script = Self {
            name,
            path,
            heavy: false,
            exit_code: 0,
            only_level: None,
            differing_references: Vec::new(),
            expectations: Vec::new(),
        };
        for (line, text) in (1..).zip(source.lines()) {
            if let Some(marker) = text.strip_prefix("-- test:") {
                script.apply_marker(marker)?;
                continue;
            }
            let arrows = ARROWS.iter().filter_map(|&(arrow, stream, level)| {
                text.find(arrow).map(|at| (at + arrow.len(), stream, level))
            });
            if let Some((end, stream, level)) = arrows.min_by_key(|&(end, ..)| end) {
                let rest = text[end..].trim_end();
                let text = rest.strip_prefix(' ').unwrap_or(rest).to_owned();
                script.expectations.push(Expectation { line, stream, level, text });
            }
        }
        let is_silent = |level| script.expected(Stream::Output, level).is_empty();
        if LEVELS.into_iter().any(|level| script.runs_at(level) && is_silent(level)) {
            return Err("it expects no output at one of its levels".into());
        }
        Ok(script)
    }

    fn apply_marker(&mut self, marker: &str) -> Result<()> {
        match marker.split_whitespace().collect::<Vec<_>>()[..] {
            ["only", level] => self.only_level = Some(parse_level(level)?),
            ["heavy"] => self.heavy = true,
            ["exit", code] => self.exit_code = code.parse()?,
            ["no-reference:", _, ..] => self.differing_references.extend(LEVELS),
            ["no-reference", level, _, ..] => {
                self.differing_references.push(parse_level(level.trim_end_matches(':'))?);
            }
            _ => return Err(format!("unknown marker '{}'", marker.trim()).into()),
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use pretty_assertions::assert_eq;

    use super::*;

    fn parse(source: &str) -> Result<Script> {
        Script::parse(String::new(), PathBuf::new(), source)
    }

    #[test]
    fn expectations_are_split_by_level_and_stream() {
        let script = parse("f() --> a --5.3> b\n--5.3>  old\n--5.4>\ng() --stderr> oops").unwrap();
        let output = |level| script.expected(Stream::Output, level);
        assert_eq!(output(Level::Lua53), [(1, "a --5.3> b"), (2, " old")]);
        assert_eq!(output(Level::Lua54), [(1, "a --5.3> b"), (3, "")]);
        assert_eq!(script.expected(Stream::Error, Level::Lua54), [(4, "oops")]);
    }

    #[test]
    fn markers_are_read() {
        let source = "-- test: only 5.4\n-- test: heavy\n-- test: exit 3\n\
                      -- test: no-reference 5.4: fixed later\n--> x";
        let script = parse(source).unwrap();
        assert!(script.heavy && script.runs_at(Level::Lua54) && !script.runs_at(Level::Lua53));
        assert!(script.differs_at(Level::Lua54) && !script.differs_at(Level::Lua53));
        assert_eq!(script.exit_code, 3);
    }

    #[test]
    fn a_script_that_checks_nothing_or_has_a_bad_marker_is_refused() {
        for source in ["f()", "--5.3> x", "-- test: haevy\n--> x", "-- test: no-reference:\n--> x"]
        {
            assert!(parse(source).is_err(), "{source}");
        }
    }
}
