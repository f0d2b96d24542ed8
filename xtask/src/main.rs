//! The command line of `cargo xtask`: it turns flags into the options of one task.

#![forbid(unsafe_code)]

use std::path::{self, PathBuf};
use std::process::ExitCode;
use std::time::Duration;

use lexopt::{Arg, Parser, ValueExt};
use xtask::conformance::{self, Report, Runner, Subject};
use xtask::{Filter, LEVELS, Result, parse_level};
use xtask::{chunks, compare, differential, fuzz, strain, tidy, workspace};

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

differential              Compare Perilune with lua5.3 and lua5.4 on generated programs.
  --programs COUNT        At each level (default 50000).
  --seed NUMBER           That of the first program (default 0).
  --lua, --binary, --jobs As for conformance.

stress [FILTER...]        Run the scripts with a checked build that collects at every safe point.
  --kind NAME             Only young, step or full collections. It may be repeated.
  --binary PATH           Use this perilune, which must have the checked feature.
  --lua, --time-limit, --jobs

limits                    Go past each limit, with 2 GB of address space and 2 MB of stack.
  --binary PATH           Use this perilune instead of a debug and a release build.
  --lua, --time-limit, --jobs

valgrind [FILTER...]      Run the scripts under valgrind, in one process for each level.
  --lua, --binary, --time-limit

fuzz [TARGET...]          Fuzz compiler, chunks and strings. It needs a C++ compiler.
  --seconds COUNT         For each target (default 600).

properties                Run the property tests for longer, optimised and checked.
  --cases COUNT           For each property (default 20000).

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
        "differential" => run_differential(parser),
        "stress" => run_stress(parser),
        "limits" => run_limits(parser),
        "valgrind" => run_valgrind(parser),
        "fuzz" => run_fuzz(parser),
        "properties" => run_properties(parser),
        "tidy" => run_tidy(parser),
        "help" | "--help" | "-h" => {
            print!("{HELP}");
            Ok(true)
        }
        _ => Err(format!("unknown task '{task}'; see `cargo xtask help`").into()),
    }
}

fn run_conformance(parser: &mut Parser) -> Result<bool> {
    let (mut reference, mut official, mut skip_heavy, mut wrapper) = (None, None, false, None);
    let (mut runner, mut binaries) = runner_options(parser, |name, parser| {
        match name {
            "reference" => reference = Some(parser.value()?.string()?),
            "official" => official = Some(path_value(parser)?),
            "skip-heavy" => skip_heavy = true,
            "wrapper" => wrapper = Some(parser.value()?.string()?),
            _ => return Ok(false),
        }
        Ok(true)
    })?;
    runner.skip_heavy = skip_heavy;
    runner.wrapper = wrapper.unwrap_or_default().split_whitespace().map(str::to_owned).collect();
    let subject = match (reference, binaries.pop()) {
        (Some(_), Some(_)) => return Err("give --reference or --binary, not both".into()),
        (Some(name), None) => Subject::reference(&name)?,
        (None, binary) => Subject::Perilune(binary.map_or_else(workspace::build_release, Ok)?),
    };
    if official.is_some() && runner.time_limit == Runner::default().time_limit {
        runner.time_limit = conformance::official::TIME_LIMIT;
    }
    let report = match official {
        Some(directory) => conformance::official::run(&runner, &subject, &directory)?,
        None => runner.run(&subject)?,
    };
    Ok(conclude(&report))
}

fn conclude(report: &Report) -> bool {
    println!("{report}");
    report.is_success()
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

/// Reads the options that every task with a runner has, and passes the name of any other to `own`,
/// which says whether it knows it. Gives the runner and the binaries that were named.
fn runner_options(
    parser: &mut Parser,
    mut own: impl FnMut(&str, &mut Parser) -> Result<bool>,
) -> Result<(Runner, Vec<PathBuf>)> {
    let (mut runner, mut binaries) = (Runner::default(), Vec::new());
    while let Some(argument) = parser.next()? {
        match argument {
            Arg::Long("lua") => runner.levels = vec![parse_level(&parser.value()?.string()?)?],
            Arg::Long("binary") => binaries.push(path_value(parser)?),
            Arg::Long("time-limit") => {
                runner.time_limit = Duration::from_secs(parser.value()?.parse()?);
            }
            Arg::Long("jobs") => runner.jobs = parser.value()?.parse()?,
            Arg::Long(name) => {
                let name = name.to_owned();
                if !own(&name, parser)? {
                    return Err(Arg::Long(&name).unexpected().into());
                }
            }
            Arg::Value(part) => runner.filter.0.push(part.string()?),
            Arg::Short(_) => return Err(argument.unexpected().into()),
        }
    }
    Ok((runner, binaries))
}

fn run_differential(parser: &mut Parser) -> Result<bool> {
    let (mut first, mut count) = (0u32, 50_000u32);
    let (runner, mut binaries) = runner_options(parser, |name, parser| {
        match name {
            "seed" => first = parser.value()?.parse()?,
            "programs" => count = parser.value()?.parse()?,
            _ => return Ok(false),
        }
        Ok(true)
    })?;
    let binary = binaries.pop().map_or_else(workspace::build_release, Ok)?;
    let seeds = u64::from(first)..u64::from(first) + u64::from(count);
    Ok(conclude(&differential::run(&binary, &runner.levels, seeds, runner.jobs)?))
}

fn run_stress(parser: &mut Parser) -> Result<bool> {
    let mut kinds = Vec::new();
    let (runner, mut binaries) = runner_options(parser, |name, parser| {
        if name == "kind" {
            kinds.push(parser.value()?.string()?);
        }
        Ok(name == "kind")
    })?;
    if let Some(kind) = kinds.iter().find(|kind| !strain::STRESS_KINDS.contains(&kind.as_str())) {
        return Err(format!("unknown kind '{kind}': expected young, step or full").into());
    }
    if kinds.is_empty() {
        kinds = strain::STRESS_KINDS.map(str::to_owned).into();
    }
    let binary = binaries.pop().map_or_else(strain::build_checked, Ok)?;
    Ok(conclude(&strain::stress(&runner, &binary, &kinds)?))
}

fn run_limits(parser: &mut Parser) -> Result<bool> {
    let (runner, mut binaries) = runner_options(parser, |_, _| Ok(false))?;
    if binaries.is_empty() {
        binaries = vec![workspace::build_debug()?, workspace::build_release()?];
    }
    Ok(conclude(&strain::limits(&runner, &binaries)?))
}

fn run_valgrind(parser: &mut Parser) -> Result<bool> {
    let (runner, mut binaries) = runner_options(parser, |_, _| Ok(false))?;
    let binary = binaries.pop().map_or_else(workspace::build_release, Ok)?;
    Ok(conclude(&strain::valgrind(&runner, &binary)?))
}

fn run_fuzz(parser: &mut Parser) -> Result<bool> {
    let (mut filter, mut seconds) = (Filter::default(), 600);
    while let Some(argument) = parser.next()? {
        match argument {
            Arg::Long("seconds") => seconds = parser.value()?.parse()?,
            Arg::Value(part) => filter.0.push(part.string()?),
            _ => return Err(argument.unexpected().into()),
        }
    }
    Ok(conclude(&fuzz::run(&filter, Duration::from_secs(seconds))?))
}

fn run_properties(parser: &mut Parser) -> Result<bool> {
    let mut cases = 20_000;
    while let Some(argument) = parser.next()? {
        match argument {
            Arg::Long("cases") => cases = parser.value()?.parse()?,
            _ => return Err(argument.unexpected().into()),
        }
    }
    strain::properties(cases).map(|()| true)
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
