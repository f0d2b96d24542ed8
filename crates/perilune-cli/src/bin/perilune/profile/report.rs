//! Writes a profile out: tables on standard error, so that they never mix with a script's output, and a
//! flame graph.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet};
use std::fs::File;
use std::io::{self, BufWriter, Write};
use std::time::Duration;

use inferno::flamegraph;
use lua_stdlib::raw;

use super::{FunctionId, Profile};
use crate::explain::{Sources, line_span};

/// How many functions, and how many lines, are listed.
const ROWS: usize = 15;
const LONGEST_EXCERPT: usize = 60;

pub(super) fn write(mut profile: Profile) {
    profile.name_from_source();
    if profile.prints_tables {
        raw::write_error(profile.tables().as_bytes());
    }
    if let Some((path, file)) = profile.flame_graph.take()
        && let Err(error) = profile.draw(file)
    {
        raw::write_error(format!("cannot write {}: {error}\n", path.display()).as_bytes());
    }
}

impl Profile {
    fn tables(&self) -> String {
        let total: Duration = self.stacks.values().sum();
        if total.is_zero() {
            return "\nProfile: the run was too short to take a sample\n".to_owned();
        }
        let share = |time: Duration| format!("{:5.1}%", 100.0 * time.div_duration_f64(total));
        let mut text = format!(
            "\nProfile: {:.3} s of processor time, {} samples\n",
            total.as_secs_f64(),
            self.samples
        );

        text += "\n  self   total  function\n";
        for (function, (own, inclusive)) in hottest(self.function_times()) {
            text += &format!("{}  {}  {}\n", share(own), share(inclusive), self.label(function));
        }
        text += "\n  self  line\n";
        let lines = hottest(self.line_times());
        let width = lines.iter().map(|(place, _)| place.chars().count()).max().unwrap_or(0);
        for (place, (time, function, line)) in lines {
            let excerpt = self.excerpt(function, line).unwrap_or_default();
            text += format!("{}  {place:width$}  {excerpt}", share(time)).trim_end();
            text.push('\n');
        }
        text
    }

    /// The time in each function itself, and with its callees. Recursion counts once.
    fn function_times(&self) -> BTreeMap<FunctionId, (Duration, Duration)> {
        let mut times = BTreeMap::<_, (Duration, Duration)>::new();
        for (stack, &time) in &self.stacks {
            times.entry(stack[0]).or_default().0 += time;
            for &function in stack.iter().collect::<BTreeSet<_>>() {
                times.entry(function).or_default().1 += time;
            }
        }
        times
    }

    /// The time on each `file:line`, which several functions may share.
    fn line_times(&self) -> BTreeMap<String, (Duration, FunctionId, u32)> {
        let mut times = BTreeMap::new();
        for (&(function, line), &time) in &self.lines {
            times
                .entry(self.place(function, line).unwrap_or_default())
                .or_insert((Duration::ZERO, function, line))
                .0 += time;
        }
        times
    }

    fn place(&self, function: FunctionId, line: u32) -> Option<String> {
        let source = self.functions[function.0].prototype.as_ref()?.short_source();
        let source = printable(&String::from_utf8_lossy(&source));
        Some(if line == 0 { source } else { format!("{source}:{line}") })
    }

    fn label(&self, id: FunctionId) -> String {
        let function = &self.functions[id.0];
        let name = printable(function.name.as_deref().unwrap_or("function"));
        match function.prototype.as_ref().and_then(|prototype| self.place(id, prototype.first_line))
        {
            Some(place) => format!("{name} ({place})"),
            None => name,
        }
    }

    fn excerpt(&self, function: FunctionId, line: u32) -> Option<String> {
        let sources = Sources::default();
        let source = sources.find(self.functions[function.0].prototype.as_ref()?)?;
        let text = String::from_utf8_lossy(&source[line_span(&source, line as usize)?]);
        Some(printable(text.trim()).chars().take(LONGEST_EXCERPT).collect())
    }

    fn draw(&self, file: File) -> io::Result<()> {
        let fold = |(stack, time): (&Vec<FunctionId>, &Duration)| {
            // A function that calls itself is drawn once, or its tower would push all else off the page.
            let mut stack = stack.clone();
            stack.dedup();
            // A semicolon would split a frame in two.
            let labels: Vec<String> = stack
                .iter()
                .rev()
                .map(|&function| self.label(function).replace(';', ","))
                .collect();
            format!("{} {}", labels.join(";"), time.as_micros().max(1))
        };
        let mut stacks: Vec<String> = self.stacks.iter().map(fold).collect();
        if stacks.is_empty() {
            stacks.push("(too short to take a sample) 1".to_owned());
        }
        let mut options = flamegraph::Options::default();
        options.title = "Perilune profile".to_owned();
        options.count_name = "\u{b5}s".to_owned();
        options.deterministic = true;
        options.text_truncate_direction = flamegraph::TextTruncateDirection::Right;
        let mut writer = BufWriter::new(file);
        flamegraph::from_lines(&mut options, stacks.iter().map(String::as_str), &mut writer)?;
        writer.flush()
    }
}

/// The rows with the greatest values, greatest first.
fn hottest<K, V: Ord + Copy>(times: BTreeMap<K, V>) -> Vec<(K, V)> {
    let mut rows: Vec<_> = times.into_iter().collect();
    rows.sort_by_key(|&(_, value)| Reverse(value));
    rows.truncate(ROWS);
    rows
}

fn printable(text: &str) -> String {
    text.replace(char::is_control, " ")
}
