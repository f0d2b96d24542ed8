//! The result of a run, and the diff that explains a failure.

use std::fmt;

use super::Stream;

/// A diff stops after this many lines, so that one runaway script cannot bury the others.
const DIFF_LIMIT: usize = 40;

/// What a run found. It displays as the failures, followed by a line of totals.
#[derive(Debug, Default)]
pub struct Report {
    /// How many checks passed.
    pub passed: usize,
    /// How many were left out because of a marker.
    pub skipped: usize,
    /// Those that failed.
    pub failures: Vec<Failure>,
}

/// One failed check.
#[derive(Debug)]
pub struct Failure {
    /// What was checked.
    pub name: String,
    /// What went wrong.
    pub details: String,
}

impl Report {
    /// Whether nothing failed.
    pub fn is_success(&self) -> bool {
        self.failures.is_empty()
    }

    /// Adds the results of a run that was made under these `conditions`.
    pub(crate) fn absorb(&mut self, other: Report, conditions: &str) {
        self.passed += other.passed;
        self.skipped += other.skipped;
        for Failure { name, details } in other.failures {
            self.record(format!("{name} ({conditions})"), Some(details));
        }
    }

    pub(crate) fn record(&mut self, name: String, problem: Option<String>) {
        match problem {
            Some(details) => self.failures.push(Failure { name, details }),
            None => self.passed += 1,
        }
    }
}

impl fmt::Display for Report {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        for Failure { name, details } in &self.failures {
            writeln!(formatter, "FAILED {name}\n{}\n", details.trim_end())?;
        }
        if self.skipped > 0 {
            writeln!(formatter, "{} skipped by their markers", self.skipped)?;
        }
        write!(formatter, "{} passed, {} failed", self.passed, self.failures.len())
    }
}

/// The lines in which `actual` departs from `expected`, or nothing if there are none. Blanks at the
/// end of a line don't count, since editors strip them from comments.
pub(super) fn difference(stream: Stream, expected: &[(usize, &str)], actual: &str) -> String {
    let wanted: Vec<_> = expected.iter().map(|&(_, text)| text).collect();
    let printed: Vec<_> =
        actual.lines().take(wanted.len() + DIFF_LIMIT).map(str::trim_end).collect();
    if wanted == printed {
        return String::new();
    }
    let mut text = match stream {
        Stream::Output => "standard output (- expected on that line, + printed):\n".to_owned(),
        Stream::Error => "standard error (- expected on that line, + printed):\n".to_owned(),
    };
    let mut source_lines = expected.iter().map(|&(line, _)| line);
    let changes = diff::slice(&wanted, &printed).into_iter().filter_map(|change| match change {
        diff::Result::Both(..) => source_lines.next().and(None),
        diff::Result::Left(line) => Some(format!("{:>5} - {line}\n", source_lines.next()?)),
        diff::Result::Right(line) => Some(format!("      + {line:.300}\n")),
    });
    text.extend(changes.take(DIFF_LIMIT));
    text
}

#[cfg(test)]
mod tests {
    use pretty_assertions::assert_eq;

    use super::*;

    #[test]
    fn a_difference_names_the_source_line() {
        let expected = [(3, "one"), (7, "two"), (9, "three")];
        assert_eq!(difference(Stream::Output, &expected, "one \ntwo\nthree\n"), "");
        let text = difference(Stream::Output, &expected, "one\n2\nthree\nfour\n");
        let changes: Vec<_> = text.lines().skip(1).collect();
        assert_eq!(changes, ["    7 - two", "      + 2", "      + four"]);
    }
}
