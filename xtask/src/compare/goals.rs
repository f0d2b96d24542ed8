//! The project's speed goals, each with the figure measured for it.
//!
//! Some figures come from the programs already timed, and the rest are measured here. A goal that
//! the filter leaves without data is left out. A missed goal is reported, but is not a failure.

use std::num::NonZeroUsize;
use std::path::Path;

use super::program::Group;
use super::{
    Contender, Figure, LUAJIT, Options, REFERENCE, Row, TIME_LIMIT, facade, geometric_mean,
    position_of, sources, table,
};
use crate::process::Invocation;
use crate::{Result, workspace};

/// The contender that the goals are judged on.
const OURS: usize = 0;

/// One start-up is too short to time, so a round adds up this many.
const STARTS_PER_ROUND: usize = 200;

/// The pause program is long, so it runs no more rounds than this.
const PAUSE_ROUNDS: usize = 2;

#[derive(Default)]
pub(super) struct Goals(Vec<Goal>);

struct Goal {
    measure: String,
    /// What the figure is a share of.
    baseline: &'static str,
    limit: f64,
    figure: Result<Measured>,
}

struct Measured {
    ratio: f64,
    detail: String,
}

pub(super) fn measure(options: &Options, contenders: &[Contender], rows: &[Row]) -> Goals {
    let mut goals = Goals::default();
    if let Some(reference) = position_of(REFERENCE, contenders) {
        goals.against_reference(rows, reference);
    }
    if let Some(luajit) = position_of(LUAJIT, contenders) {
        let main = rows.iter().filter(|row| row.program.is_main());
        goals.add_mean("main programs, time", LUAJIT, 1.0, main, Figure::Time, luajit);
    }
    goals.inheritance(rows);

    let ours = &contenders[OURS].invocation;
    let wanted = |name| options.filter.selects(name) && announce(name);
    if wanted("pause") {
        let measure = "longest collector pause, 500 MB live";
        goals.add(measure, "lua5.4, incremental", 1.0, pause(ours, options.rounds));
    }
    if wanted("compile") {
        let compiler = Invocation::new(workspace::compiler_beside(&options.binaries[0]))
            .with(format!("--lua={}", options.levels[0].name()));
        let data = compile(&compiler, sources::write_data, options.rounds);
        goals.add("compiling a 20 MB data file", "luac5.3 -p", 1.0, data);
        let code = compile(&compiler, sources::write_code, options.rounds);
        goals.add("compiling ordinary source", "luac5.3 -p", 1.0, code);
    }
    if wanted("startup") {
        goals.add("starting and running `-e \"\"`", REFERENCE, 1.2, startup(ours, options.rounds));
    }
    if wanted("facade") {
        let figure = facade::time_ratio(&contenders[OURS], options.rounds);
        let figure = figure.map(|ratio| Measured { ratio, detail: String::new() });
        goals.add("a host of the facade, default release profile", "perilune", 1.1, figure);
    }
    goals
}

fn announce(name: &str) -> bool {
    eprintln!("measuring {name}");
    true
}

impl Goals {
    pub fn table(&self) -> String {
        let mut lines =
            vec![["measure", "share of", "goal", "measured", "met"].map(String::from).into()];
        for Goal { measure, baseline, limit, figure } in &self.0 {
            let (measured, met) = match figure {
                Ok(Measured { ratio, detail }) => {
                    (format!("{ratio:.2} {detail}"), if ratio <= limit { "yes" } else { "no" })
                }
                Err(error) => (format!("not measured: {error}").replace('\n', " "), "-"),
            };
            let goal = format!("at most {limit:.2}");
            lines.push(vec![measure.clone(), (*baseline).into(), goal, measured, met.into()]);
        }
        format!("Goals:\n\n{}", table::markdown(&lines))
    }

    pub fn all_ran(&self) -> bool {
        !self.0.is_empty() && self.0.iter().all(|goal| goal.figure.is_ok())
    }

    fn against_reference(&mut self, rows: &[Row], reference: usize) {
        let main = || rows.iter().filter(|row| row.program.is_main());
        let group = |group| rows.iter().filter(move |row| row.is_in(group));
        let time = |row: &Row| row.ratio(Figure::Time, OURS, reference);

        self.add_mean("main programs, time", REFERENCE, 0.55, main(), Figure::Time, reference);
        let libraries = group(Group::Libraries);
        self.add_mean("real libraries, time", REFERENCE, 0.65, libraries, Figure::Time, reference);
        let timed = main().filter_map(|row| Some((time(row)?, &row.program.name)));
        if let Some((ratio, name)) = timed.max_by(|left, right| left.0.total_cmp(&right.0)) {
            let detail = format!("({name})");
            self.add("the worst main program", REFERENCE, 1.0, Ok(Measured { ratio, detail }));
        }
        for (each, limit) in [(Group::Metamethods, 0.55), (Group::CacheHostile, 1.0)] {
            for (row, ratio) in group(each).filter_map(|row| Some((row, time(row)?))) {
                let figure = Ok(Measured { ratio, detail: String::new() });
                self.add(&row.program.name, REFERENCE, limit, figure);
            }
        }
        let heavy = main().filter(|row| row.program.allocation_heavy);
        let measure = "allocation-heavy programs, peak memory";
        self.add_mean(measure, REFERENCE, 0.85, heavy, Figure::Memory, reference);
    }

    fn inheritance(&mut self, rows: &[Row]) {
        for member in ["method", "field"] {
            let seconds = |depth| {
                let name = format!("inheritance/{member}_depth_{depth}");
                Some(rows.iter().find(|row| row.program.name == name)?.samples[OURS]?.seconds)
            };
            if let (Some(deep), Some(shallow)) = (seconds(8), seconds(1)) {
                let figure = Ok(Measured { ratio: deep / shallow, detail: String::new() });
                self.add(&format!("a {member} found 8 levels up"), "1 level up", 1.15, figure);
            }
        }
    }

    fn add_mean<'a>(
        &mut self,
        measure: &str,
        baseline: &'static str,
        limit: f64,
        rows: impl Iterator<Item = &'a Row>,
        figure: Figure,
        peer: usize,
    ) {
        let ratios: Vec<_> = rows.filter_map(|row| row.ratio(figure, OURS, peer)).collect();
        let detail = format!("(geometric mean of {})", ratios.len());
        if let Some(ratio) = geometric_mean(ratios.into_iter()) {
            self.add(measure, baseline, limit, Ok(Measured { ratio, detail }));
        }
    }

    fn add(&mut self, measure: &str, baseline: &'static str, limit: f64, figure: Result<Measured>) {
        self.0.push(Goal { measure: measure.to_owned(), baseline, limit, figure });
    }
}

/// Our collector runs in its default mode, which is what a user gets.
fn pause(ours: &Invocation, rounds: NonZeroUsize) -> Result<Measured> {
    let script = workspace::root().join("benches/pause/longest_pause.lua");
    let reference = Invocation::new(REFERENCE).with(&script).with("incremental");
    best_of([ours.with(&script), reference], rounds.get().min(PAUSE_ROUNDS), |invocation| {
        let printed = invocation.run(TIME_LIMIT)?.or_error()?.stdout;
        Ok(printed.split_whitespace().next().unwrap_or_default().parse()?)
    })
}

fn compile(
    ours: &Invocation,
    write_source: fn(&Path) -> Result<()>,
    rounds: NonZeroUsize,
) -> Result<Measured> {
    let source = tempfile::NamedTempFile::new()?.into_temp_path();
    write_source(&source)?;
    let compilers = [ours, &Invocation::new("luac5.3")].map(|each| each.with("-p").with(&source));
    best_of(compilers, rounds.get(), milliseconds)
}

fn startup(ours: &Invocation, rounds: NonZeroUsize) -> Result<Measured> {
    let interpreters = [ours, &Invocation::new(REFERENCE)].map(|each| each.with("-e").with(""));
    best_of(interpreters, rounds.get(), |invocation| {
        let total = (0..STARTS_PER_ROUND).map(|_| milliseconds(invocation)).sum::<Result<f64>>()?;
        Ok(total / STARTS_PER_ROUND as f64)
    })
}

fn milliseconds(invocation: &Invocation) -> Result<f64> {
    Ok(invocation.run(TIME_LIMIT)?.or_error()?.cpu_time.as_secs_f64() * 1000.0)
}

/// Ours against theirs, in turns. `sample` gives milliseconds.
fn best_of(
    sides: [Invocation; 2],
    rounds: usize,
    sample: impl Fn(&Invocation) -> Result<f64>,
) -> Result<Measured> {
    let mut best = [f64::INFINITY; 2];
    for _ in 0..rounds {
        for (side, best) in sides.iter().zip(&mut best) {
            *best = best.min(sample(side)?);
        }
    }
    let [ours, theirs] = best;
    Ok(Measured { ratio: ours / theirs, detail: format!("({ours:.2} ms against {theirs:.2} ms)") })
}
