//! The command line of `cargo xtask`: it turns flags into the options of one task.

#![forbid(unsafe_code)]

use std::path::{self, PathBuf};
use std::process::ExitCode;
use std::time::Duration;

use lexopt::{Arg, Parser, ValueExt};
use xtask::conformance::{self, Runner, Subject};
use xtask::{Filter, LEVELS, Result, chunks, compare, parse_level, tidy, workspace};

const HELP: &str = "\
usage: cargo xtask TASK [OPTIONS]

conformance [FILTER...]   Run the scripts under tests/ whose names contain a FILTER.
  --lua LEVEL             Only at 5.3 or 5.4, not both.
  --binary PATH           Use this perilune instead of making a release build.
  --reference PROGRAM     Check the expectations against lua5.3 or lua5.4 instead.
  --official DIR          Run the official suite unpacked in DIR, from a scratch copy.
                          With a FILTER, run each matching file of it on its own.
  --skip-heavy            Leave out the scripts marked heavy.
  --wrapper 'COMMAND'     Run the interpreter under a command, such as 'valgrind -q'.
  --time-limit SECONDS    For each script (default 120; 1800 for the official suite).
  --jobs COUNT            Scripts run at once (default: one for each core).

compare [FILTER...]       Time the programs under benches/ against each installed peer.
  --lua LEVEL             Only at 5.3 or 5.4, not both.
  --binary PATH           Use this perilune instead of making a release build. Repeat it
                          to compare builds; the goals are judged on the first.
  --peers NAME,...        Only these of lua5.4, lua5.3 and luajit.
  --rounds COUNT          Interleaved rounds, of which the best counts (default 3).
  --goals                 Also measure every other goal, and print the table of goals.
                          A FILTER picks among programs/, libraries/, inheritance/,
                          metamethods/, cache_hostile/, pause, compile, startup and facade.

chunks [DIR...]           Check that perilunec writes the bytes that luac5.3 does for the Lua
                          files under each DIR (default: Debian's Penlight, Luacheck and
                          LuaRocks), and that each side runs the other's chunks.
  --binary PATH           Use this perilune, and the perilunec beside it.

tidy                      Check the crate graph, the use of unsafe, file sizes and doc paths.
";

fn main() -> ExitCode {
    match run(&mut Parser::from_env()) {
        Ok(true) => ExitCode::SUCCESS,
        Ok(false) => ExitCode::FAILURE,
        Err(error) => {
            eprintln!("xtask: {error}");
            ExitCode::from(2)
        }
    }
}

/// Runs the chosen task and says whether its checks passed.
fn run(parser: &mut Parser) -> Result<bool> {
    let task = parser.value().map_or(Ok("help".to_owned()), ValueExt::string)?;
    match task.as_str() {
        "conformance" => run_conformance(parser),
        "compare" => run_compare(parser),
        "chunks" => run_chunks(parser),
        "tidy" => run_tidy(parser),
        "help" | "--help" | "-h" => {
            print!("{HELP}");
            Ok(true)
        }
        _ => Err(format!("unknown task '{task}'; see `cargo xtask help`").into()),
    }
}

fn run_conformance(parser: &mut Parser) -> Result<bool> {
    let mut runner = Runner::default();
    let (mut binary, mut reference, mut official, mut time_limit) = (None, None, None, None);
    while let Some(argument) = parser.next()? {
        match argument {
            Arg::Long("lua") => runner.levels = vec![parse_level(&parser.value()?.string()?)?],
            Arg::Long("binary") => binary = Some(path_value(parser)?),
            Arg::Long("reference") => reference = Some(parser.value()?.string()?),
            Arg::Long("official") => official = Some(path_value(parser)?),
            Arg::Long("skip-heavy") => runner.skip_heavy = true,
            Arg::Long("wrapper") => {
                let words = parser.value()?.string()?;
                runner.wrapper = words.split_whitespace().map(str::to_owned).collect();
            }
            Arg::Long("time-limit") => {
                time_limit = Some(Duration::from_secs(parser.value()?.parse()?));
            }
            Arg::Long("jobs") => runner.jobs = parser.value()?.parse()?,
            Arg::Value(part) => runner.filter.0.push(part.string()?),
            _ => return Err(argument.unexpected().into()),
        }
    }
    let subject = match (reference, binary) {
        (Some(_), Some(_)) => return Err("give --reference or --binary, not both".into()),
        (Some(name), None) => Subject::reference(&name)?,
        (None, binary) => Subject::Perilune(binary.map_or_else(workspace::build_release, Ok)?),
    };
    let official_limit = official.as_ref().map(|_| conformance::official::TIME_LIMIT);
    runner.time_limit = time_limit.or(official_limit).unwrap_or(runner.time_limit);
    let report = match official {
        Some(directory) => conformance::official::run(&runner, &subject, &directory)?,
        None => runner.run(&subject)?,
    };
    println!("{report}");
    Ok(report.is_success())
}

fn run_compare(parser: &mut Parser) -> Result<bool> {
    let mut options = compare::Options {
        binaries: Vec::new(),
        levels: LEVELS.to_vec(),
        peers: None,
        filter: Filter::default(),
        rounds: compare::DEFAULT_ROUNDS,
        goals: false,
    };
    while let Some(argument) = parser.next()? {
        match argument {
            Arg::Long("lua") => options.levels = vec![parse_level(&parser.value()?.string()?)?],
            Arg::Long("binary") => options.binaries.push(path_value(parser)?),
            Arg::Long("peers") => {
                let names = parser.value()?.string()?;
                options.peers = Some(names.split_terminator(',').map(str::to_owned).collect());
            }
            Arg::Long("rounds") => options.rounds = parser.value()?.parse()?,
            Arg::Long("goals") => options.goals = true,
            Arg::Value(part) => options.filter.0.push(part.string()?),
            _ => return Err(argument.unexpected().into()),
        }
    }
    if options.binaries.is_empty() {
        options.binaries.push(workspace::build_release()?);
    }
    compare::run(&options)
}

fn run_chunks(parser: &mut Parser) -> Result<bool> {
    let (mut binary, mut directories) = (None, Vec::new());
    while let Some(argument) = parser.next()? {
        match argument {
            Arg::Long("binary") => binary = Some(path_value(parser)?),
            Arg::Value(directory) => directories.push(path::absolute(directory)?),
            _ => return Err(argument.unexpected().into()),
        }
    }
    if directories.is_empty() {
        directories = workspace::debian_libraries();
    }
    chunks::run(&binary.map_or_else(workspace::build_release, Ok)?, &directories)
}

fn run_tidy(parser: &mut Parser) -> Result<bool> {
    if let Some(argument) = parser.next()? {
        return Err(argument.unexpected().into());
    }
    let problems = tidy::check(&workspace::root())?;
    for problem in &problems {
        println!("{problem}");
    }
    println!("tidy: {} problems", problems.len());
    Ok(problems.is_empty())
}

/// Children run in scratch directories, so a path must not stay relative.
fn path_value(parser: &mut Parser) -> Result<PathBuf> {
    let path = path::absolute(parser.value()?)?;
    if !path.exists() {
        return Err(format!("{} does not exist", path.display()).into());
    }
    Ok(path)
}
