//! Random text from a weighted grammar.
//!
//! Programs are described as data so that a new kind of statement is one more line. The notation:
//!
//! - `name = one two three` is a rule whose alternatives are single words.
//! - `name:` starts a rule with an alternative on each indented line below. A line that is indented
//!   further continues the one before.
//! - `name 3:` is the same, but once it is nested three deep only its first alternative is taken.
//! - `4* text` is four times as likely as usual. `5.3* text` and `5.4* text` are for one level.
//! - `$name` stands for an expansion of that rule, and `$_` for a line break.

use std::collections::HashMap;

use fastrand::Rng;

use crate::{Level, Result};

/// The rules for one level. The first rule is the start.
#[derive(Debug)]
pub struct Grammar(Vec<Rule>);

#[derive(Debug)]
struct Rule {
    nesting_limit: u8,
    alternatives: Vec<Vec<Piece>>,
}

#[derive(Clone, Debug)]
enum Piece {
    Text(String),
    Rule(usize),
}

/// A rule as it is written.
struct Draft<'a> {
    name: &'a str,
    nesting_limit: u8,
    alternatives: Vec<String>,
}

impl Grammar {
    /// Reads the rules in `text` that apply at `level`.
    pub fn parse(text: &str, level: Level) -> Result<Self> {
        let drafts = read_drafts(text)?;
        let numbers: HashMap<_, _> = drafts.iter().map(|draft| draft.name).zip(0..).collect();
        let mut rules = Vec::new();
        for draft in &drafts {
            let mut alternatives = Vec::new();
            for text in &draft.alternatives {
                let (weight, text) = split_weight(text, level);
                alternatives.extend(vec![pieces(text, &numbers)?; weight]);
            }
            if alternatives.is_empty() {
                return Err(format!("the rule '{}' has no alternative", draft.name).into());
            }
            rules.push(Rule { nesting_limit: draft.nesting_limit, alternatives });
        }
        Ok(Self(rules))
    }

    /// The text that `seed` stands for.
    pub fn generate(&self, seed: u64) -> String {
        let mut output = String::new();
        self.expand(0, &mut Rng::with_seed(seed), &mut vec![0; self.0.len()], &mut output);
        output
    }

    fn expand(&self, number: usize, random: &mut Rng, nesting: &mut [u8], output: &mut String) {
        let Rule { nesting_limit, alternatives } = &self.0[number];
        nesting[number] += 1;
        let choices = if nesting[number] < *nesting_limit { alternatives.len() } else { 1 };
        for piece in &alternatives[random.u32(..choices as u32) as usize] {
            match piece {
                Piece::Text(text) => output.push_str(text),
                Piece::Rule(inner) => self.expand(*inner, random, nesting, output),
            }
        }
        nesting[number] -= 1;
    }
}

fn read_drafts(text: &str) -> Result<Vec<Draft<'_>>> {
    let mut drafts: Vec<Draft> = Vec::new();
    for line in text.lines().filter(|line| !line.is_empty() && !line.starts_with('#')) {
        let misplaced = || format!("misplaced line in a grammar: {line}");
        if let Some(rest) = line.strip_prefix("  ") {
            let alternatives = &mut drafts.last_mut().ok_or_else(misplaced)?.alternatives;
            match rest.strip_prefix(' ') {
                Some(more) => alternatives.last_mut().ok_or_else(misplaced)?.push_str(more),
                None => alternatives.push(rest.to_owned()),
            }
        } else if let Some((name, words)) = line.split_once(" = ") {
            let alternatives = words.split_whitespace().map(str::to_owned).collect();
            drafts.push(Draft { name, nesting_limit: u8::MAX, alternatives });
        } else {
            let header = line.strip_suffix(':').ok_or_else(misplaced)?;
            let (name, limit) = header.split_once(' ').unwrap_or((header, "255"));
            drafts.push(Draft { name, nesting_limit: limit.parse()?, alternatives: Vec::new() });
        }
    }
    Ok(drafts)
}

fn split_weight(text: &str, level: Level) -> (usize, &str) {
    let weighted = text.split_once("* ").and_then(|(prefix, rest)| {
        let for_level = Level::from_name(prefix).map(|only| usize::from(only == level));
        Some((for_level.or(prefix.parse().ok())?, rest))
    });
    weighted.unwrap_or((1, text))
}

fn pieces(text: &str, numbers: &HashMap<&str, usize>) -> Result<Vec<Piece>> {
    let text = text.replace("$_", "\n");
    let mut parts = text.split('$');
    let mut pieces = vec![Piece::Text(parts.next().unwrap_or_default().to_owned())];
    for part in parts {
        let end = part.find(|it: char| !it.is_alphanumeric() && it != '_').unwrap_or(part.len());
        let (name, rest) = part.split_at(end);
        let number = numbers.get(name).ok_or_else(|| format!("there is no rule '{name}'"))?;
        pieces.extend([Piece::Rule(*number), Piece::Text(rest.to_owned())]);
    }
    pieces.retain(|piece| !matches!(piece, Piece::Text(text) if text.is_empty()));
    Ok(pieces)
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    use pretty_assertions::assert_eq;

    use super::*;

    #[test]
    fn nesting_is_bounded_and_levels_are_kept_apart() {
        let text = "term 2:\n  $digit\n  3* ($term\n    )\n  5.3* old\ndigit = 1 2";
        let grammar = Grammar::parse(text, Level::Lua54).unwrap();
        let all: BTreeSet<_> = (0..200).map(|seed| grammar.generate(seed)).collect();
        assert_eq!(Vec::from_iter(all), ["(1 )", "(2 )", "1", "2"]);
    }

    #[test]
    fn an_unknown_rule_is_refused() {
        assert!(Grammar::parse("start:\n  $missing", Level::Lua54).is_err());
    }
}
