//! Times the programs under `benches/` against each installed peer.
//!
//! Machines are noisy, so the contenders take turns within each round, the best round counts, and
//! the results are ratios. Progress goes to standard error and Markdown to standard output.

mod facade;
mod goals;
mod program;
mod sources;
mod table;

use std::num::NonZeroUsize;
use std::path::PathBuf;
use std::time::Duration;

use program::{Group, Program};

use crate::process::Invocation;
use crate::{Filter, Level, Result};

/// How many rounds run unless the user says otherwise.
pub const DEFAULT_ROUNDS: NonZeroUsize = NonZeroUsize::new(3).unwrap();

const TIME_LIMIT: Duration = Duration::from_secs(600);

const REFERENCE: &str = "lua5.4";
const LUAJIT: &str = "luajit -joff";

/// What to compare.
#[derive(Debug)]
pub struct Options {
    /// Builds of `perilune`; at least one. The goals are judged on the first.
    pub binaries: Vec<PathBuf>,
    /// The levels to run each build at; at least one. The goals are judged on the first.
    pub levels: Vec<Level>,
    /// The peers to include, by program name, or `None` for all that are installed.
    pub peers: Option<Vec<String>>,
    /// Selects programs and goals by name.
    pub filter: Filter,
    /// How many times each program runs under each contender.
    pub rounds: NonZeroUsize,
    /// Whether to measure the other goals and print their table.
    pub goals: bool,
}

/// An interpreter in the comparison.
#[derive(Clone, Debug)]
struct Contender {
    name: String,
    invocation: Invocation,
}

/// The best that a contender did on one program.
#[derive(Clone, Copy, Debug)]
struct Sample {
    seconds: f64,
    megabytes: f64,
}

/// One program, with a sample for each contender that can run it.
#[derive(Debug)]
struct Row {
    program: Program,
    samples: Vec<Option<Sample>>,
}

/// Runs the comparison, and says whether every program ran and every output agreed.
pub fn run(options: &Options) -> Result<bool> {
    let contenders = contenders(options)?;
    let mut programs = Program::load_all()?;
    // Without --goals, the folders outside the main mean run only when a filter names them.
    let all_groups = options.goals || !options.filter.0.is_empty();
    programs.retain(|each| options.filter.selects(&each.name) && (all_groups || each.is_main()));
    if programs.is_empty() && !options.goals {
        return Err("no program matches".into());
    }

    let (mut rows, mut notes, mut sound) = (Vec::new(), Vec::new(), true);
    for program in programs {
        if let Some(module) = program.missing_module() {
            notes.push(format!("Skipped {}: the module {module} is not installed.", program.name));
            continue;
        }
        eprintln!("running {}", program.name);
        match measure(&program, &contenders, options.rounds) {
            Ok(samples) => rows.push(Row { program, samples }),
            Err(error) => {
                notes.push(format!("FAILED {}: {error}", program.name));
                sound = false;
            }
        }
    }
    if !rows.is_empty() {
        println!("{}", table::programs(&contenders, &rows));
    }
    if options.goals {
        let goals = goals::measure(options, &contenders, &rows);
        println!("{}", goals.table());
        sound &= goals.all_ran();
    }
    for note in notes {
        println!("{note}");
    }
    Ok(sound)
}

/// Our builds first, then the peers.
fn contenders(options: &Options) -> Result<Vec<Contender>> {
    let mut contenders = Vec::new();
    for (number, binary) in (1..).zip(&options.binaries) {
        let build = if options.binaries.len() > 1 { format!(" #{number}") } else { String::new() };
        contenders.extend(options.levels.iter().map(|&level| Contender {
            name: format!("perilune{build} {}", level.name()),
            invocation: Invocation::new(binary).with(format!("--lua={level}")),
        }));
    }
    let peers = [
        (REFERENCE, REFERENCE, Invocation::new(REFERENCE)),
        ("lua5.3", "lua5.3", Invocation::new("lua5.3")),
        ("luajit", LUAJIT, Invocation::new("luajit").with("-joff")),
    ];
    let mut wanted = options.peers.iter().flatten();
    if let Some(unknown) = wanted.find(|name| peers.iter().all(|(program, ..)| program != name)) {
        return Err(format!("unknown peer '{unknown}': expected lua5.4, lua5.3 or luajit").into());
    }
    for (program, name, invocation) in peers {
        if options.peers.as_ref().is_some_and(|names| !names.iter().any(|name| name == program)) {
            continue;
        }
        if invocation.is_installed() {
            contenders.push(Contender { name: name.to_owned(), invocation });
        } else {
            eprintln!("{program} is not installed, and is left out");
        }
    }
    Ok(contenders)
}

fn measure(
    program: &Program,
    contenders: &[Contender],
    rounds: NonZeroUsize,
) -> Result<Vec<Option<Sample>>> {
    let mut samples: Vec<Option<Sample>> = vec![None; contenders.len()];
    let mut first_output: Option<(&str, String)> = None;
    for round in 0..rounds.get() {
        // Each round starts with another contender, so that none always follows the same one.
        for index in (0..contenders.len()).map(|turn| (turn + round) % contenders.len()) {
            let Contender { name, invocation } = &contenders[index];
            if program.needs_integers && name == LUAJIT {
                continue;
            }
            let outcome = invocation.with(&program.path).run(TIME_LIMIT)?;
            let outcome = outcome.or_error().map_err(|error| format!("{name}: {error}"))?;
            let (witness, output) = first_output.get_or_insert((name, outcome.stdout.clone()));
            if *output != outcome.stdout {
                let printed = outcome.stdout;
                return Err(format!("{witness} printed\n{output}but {name}\n{printed}").into());
            }
            let seconds = outcome.cpu_time.as_secs_f64();
            let megabytes = outcome.peak_memory as f64 / f64::from(1 << 20);
            let best = samples[index].get_or_insert(Sample { seconds, megabytes });
            best.seconds = best.seconds.min(seconds);
            best.megabytes = best.megabytes.min(megabytes);
        }
    }
    Ok(samples)
}

impl Row {
    /// One contender's figure as a share of another's, if both ran the program.
    fn ratio(&self, figure: Figure, contender: usize, baseline: usize) -> Option<f64> {
        Some(figure.of(self.samples[contender]?) / figure.of(self.samples[baseline]?))
    }

    fn is_in(&self, group: Group) -> bool {
        self.program.group == group
    }
}

/// The two things measured.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Figure {
    Time,
    Memory,
}

impl Figure {
    fn of(self, sample: Sample) -> f64 {
        match self {
            Self::Time => sample.seconds,
            Self::Memory => sample.megabytes,
        }
    }
}

fn geometric_mean(ratios: impl Iterator<Item = f64>) -> Option<f64> {
    let (sum, count) = ratios.fold((0.0, 0), |(sum, count), ratio| (sum + ratio.ln(), count + 1));
    (count > 0).then(|| (sum / f64::from(count)).exp())
}

fn position_of(name: &str, contenders: &[Contender]) -> Option<usize> {
    contenders.iter().position(|contender| contender.name == name)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_mean_is_geometric() {
        assert!((geometric_mean([0.5, 8.0].into_iter()).unwrap() - 2.0).abs() < 1e-12);
        assert_eq!(geometric_mean([].into_iter()), None);
    }

    #[test]
    fn the_main_set_is_broad_and_its_markers_are_valid() {
        let programs = Program::load_all().unwrap();
        assert!(programs.iter().filter(|each| each.group == Group::Programs).count() >= 25);
        assert!(programs.iter().any(|each| each.allocation_heavy));
    }
}
