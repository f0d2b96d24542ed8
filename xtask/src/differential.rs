//! Runs generated programs under Perilune and under the reference, and compares what they show.
//!
//! A seed stands for one program at each level. Starting a process costs more than running a
//! program, so many go in one script, and their outputs are told apart afterwards.

mod grammar;

use std::fmt::Write;
use std::fs;
use std::num::NonZeroUsize;
use std::ops::Range;
use std::path::Path;
use std::time::Duration;

use grammar::Grammar;

use crate::conformance::{Report, Subject, in_parallel};
use crate::process::{Outcome, last_lines};
use crate::{Level, Result, workspace};

const GRAMMAR: &str = include_str!("differential/programs.grammar");
const HARNESS: &str = include_str!("differential/harness.lua");
const PROGRAM_END: &str = "end of program\n";

const BATCH_SIZE: u64 = 100;
const TIME_LIMIT: Duration = Duration::from_secs(300);

/// Compares `binary` with the reference of each level on the programs of these seeds. A program
/// that differs is saved as a script of its own.
pub fn run(
    binary: &Path,
    levels: &[Level],
    seeds: Range<u64>,
    jobs: NonZeroUsize,
) -> Result<Report> {
    let starts = seeds.clone().step_by(BATCH_SIZE as usize);
    let batches: Vec<_> = starts.map(|start| start..seeds.end.min(start + BATCH_SIZE)).collect();
    let mut report = Report::default();
    for &level in levels {
        let comparison = Comparison { binary, level, grammar: Grammar::parse(GRAMMAR, level)? };
        for verdicts in in_parallel(&batches, jobs, |batch| comparison.check(batch.clone())) {
            for (seed, problem) in verdicts? {
                report.record(format!("seed {seed} at {level}"), problem);
            }
        }
    }
    Ok(report)
}

struct Comparison<'a> {
    binary: &'a Path,
    level: Level,
    grammar: Grammar,
}

impl Comparison<'_> {
    fn script(&self, seeds: Range<u64>) -> Result<String> {
        let mut script = HARNESS.to_owned();
        for seed in seeds {
            writeln!(script, "run({seed}, [==[\n{}]==])", self.grammar.generate(seed))?;
        }
        Ok(script)
    }

    /// What is wrong with each program, if anything.
    fn check(&self, mut seeds: Range<u64>) -> Result<Vec<(u64, Option<String>)>> {
        let mut verdicts = Vec::new();
        // A crash loses the rest of its batch, which is then run again.
        while !seeds.is_empty() {
            let file = tempfile::NamedTempFile::new()?;
            fs::write(&file, self.script(seeds.clone())?)?;
            let launch = |subject: Subject| -> Result<Outcome> {
                let interpreter = subject.at(self.level).ok_or("no interpreter at that level")?;
                interpreter.with(file.path()).run(TIME_LIMIT)
            };
            let theirs = launch(Subject::Reference(self.level))?;
            let ours = launch(Subject::Perilune(self.binary.to_owned()))?;
            let mut expected = theirs.stdout.split_inclusive(PROGRAM_END);
            let mut printed = ours.stdout.split_inclusive(PROGRAM_END);
            for seed in seeds.by_ref() {
                let is_whole = |output: &&str| output.ends_with(PROGRAM_END);
                let outputs = (expected.next().filter(is_whole), printed.next().filter(is_whole));
                let problem = match outputs {
                    (Some(expected), Some(printed)) => difference(expected, printed),
                    (None, _) => Some(ending("the reference", &theirs)),
                    (_, None) => Some(ending("perilune", &ours)),
                };
                verdicts.push((seed, problem.map(|text| self.save(seed, &text)).transpose()?));
                if outputs.0.and(outputs.1).is_none() {
                    break;
                }
            }
        }
        Ok(verdicts)
    }

    /// Saves a program, and adds its path to the description of its problem.
    fn save(&self, seed: u64, problem: &str) -> Result<String> {
        let directory = workspace::target_directory()?.join("differential");
        fs::create_dir_all(&directory)?;
        let path = directory.join(format!("{}-{seed}.lua", self.level));
        fs::write(&path, self.script(seed..seed + 1)?)?;
        Ok(format!("{problem}\nsaved as {}", path.display()))
    }
}

fn ending(who: &str, outcome: &Outcome) -> String {
    format!("{who} did not finish it: {}\n{}", outcome.ending(), last_lines(&outcome.stderr, 6))
}

/// The first line in which two outputs differ.
fn difference(expected: &str, printed: &str) -> Option<String> {
    if expected == printed {
        return None;
    }
    let (line, (expected, printed)) =
        (1..).zip(expected.lines().zip(printed.lines())).find(|(_, (one, other))| one != other)?;
    Some(format!("{line:>5} - {expected}\n      + {printed}"))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::LEVELS;

    #[test]
    fn a_seed_stands_for_one_program() {
        for level in LEVELS {
            let grammar = Grammar::parse(GRAMMAR, level).unwrap();
            assert_eq!(grammar.generate(1), grammar.generate(1));
            assert_ne!(grammar.generate(1), grammar.generate(2));
        }
    }
}
