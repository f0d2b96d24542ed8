//! The compiled matcher against a model that has none of its shortcuts.

use lua_vm::Error;
use pretty_assertions::assert_eq;
use proptest::prelude::*;

use super::parse::{Element, Parser, Quantifier};
use super::*;

type Found = Result<Option<(Match, Vec<Capture>)>, PatternError>;

fn search(subject: &[u8], source: &[u8]) -> Found {
    let pattern = Pattern::compile(source, Caret::Anchors).unwrap();
    let outcome = Matcher::new(&pattern, subject, &|_| Ok(())).search(0, None);
    assert!(pattern.glance(subject, 0).is_none_or(|found| outcome == Ok(found)));
    assert!(!lacks_prefix(subject, source) || outcome == Ok(None));
    let Some(found) = outcome? else { return Ok(None) };
    let captures = (0..pattern.capture_count()).map(|index| pattern.capture(index, found));
    Ok(Some((found, captures.collect::<Result<_, _>>()?)))
}

/// Lists every way in which the first element can match, in order of preference, and tries each.
fn model(
    subject: &[u8],
    elements: &[Element],
    at: usize,
    spans: &mut [Range<usize>],
) -> Result<Option<usize>, PatternError> {
    let Some((element, rest)) = elements.split_first() else { return Ok(Some(at)) };
    let ahead = &subject[at..];
    let only_if = |holds: bool, length| if holds { vec![length] } else { vec![] };
    let lengths = match *element {
        Element::Byte(byte) => only_if(ahead.starts_with(&[byte]), 1),
        Element::Set(set) => only_if(ahead.first().is_some_and(|&byte| set.contains(byte)), 1),
        Element::Repeat(set, quantifier) => {
            let run = ahead.iter().take_while(|&&byte| set.contains(byte)).count();
            match quantifier {
                Quantifier::Optional => (0..=run.min(1)).rev().collect(),
                Quantifier::Any => (0..=run).rev().collect(),
                Quantifier::Some => (1..=run).rev().collect(),
                Quantifier::Lazy => (0..=run).collect(),
            }
        }
        Element::Open(index) => {
            spans[usize::from(index)].start = at;
            vec![0]
        }
        Element::Close(index) => {
            spans[usize::from(index)].end = at;
            vec![0]
        }
        Element::Balanced(open, close) => {
            let count = |text: &[u8], byte| text.iter().filter(|&&other| other == byte).count();
            let closed =
                |inside| count(inside, close) > count(inside, open) * usize::from(open != close);
            let length = (2..=ahead.len()).find(|&length| closed(&ahead[1..length]));
            length.filter(|_| ahead[0] == open).into_iter().collect()
        }
        Element::Frontier(set) => {
            let (before, after) = (subject[..at].last(), ahead.first());
            only_if(!set.contains(*before.unwrap_or(&0)) && set.contains(*after.unwrap_or(&0)), 0)
        }
        Element::Backreference(index) => {
            let text = &subject[spans[usize::from(index)].clone()];
            only_if(ahead.starts_with(text), text.len())
        }
        Element::End => only_if(ahead.is_empty(), 0),
        Element::Fault(fault) => return Err(fault),
    };
    let mut tries = lengths.into_iter().map(|length| model(subject, rest, at + length, spans));
    tries.find(|outcome| *outcome != Ok(None)).unwrap_or(Ok(None))
}

fn model_search(subject: &[u8], source: &[u8]) -> Found {
    let unanchored = source.strip_prefix(b"^");
    let mut parser = Parser::new(unanchored.unwrap_or(source));
    let elements: Vec<Element> = parser.by_ref().collect();
    let kinds = parser.captures;
    let mut spans = vec![0..0; kinds.count.into()];
    for start in 0..=if unanchored.is_some() { 0 } else { subject.len() } {
        if let Some(end) = model(subject, &elements, start, &mut spans)? {
            if kinds.unfinished != 0 {
                return Err(PatternError::UnfinishedCapture);
            }
            let capture = |(index, span): (usize, Range<usize>)| match kinds.positions >> index & 1
            {
                0 => Capture::Text(span),
                _ => Capture::Position(span.start),
            };
            let captures = spans.into_iter().enumerate().map(capture).collect();
            return Ok(Some((Match { start, end }, captures)));
        }
    }
    Ok(None)
}

fn within(budget: usize, work: usize) -> Result<(), Error> {
    if work < budget { Ok(()) } else { Err(Error::Halted) }
}

/// The members of a one-byte pattern.
fn members(source: &str) -> Vec<u8> {
    (0..=255).filter(|&byte| search(&[byte], source.as_bytes()).unwrap().is_some()).collect()
}

#[test]
fn classes_are_those_of_the_c_locale() {
    let check = |letter: char, test: fn(&u8) -> bool| {
        let (inside, outside): (Vec<u8>, Vec<u8>) = (0..=255).partition(test);
        assert_eq!(members(&format!("%{letter}")), inside);
        assert_eq!(members(&format!("[%{}]", letter.to_ascii_uppercase())), outside);
    };
    check('a', u8::is_ascii_alphabetic);
    check('c', u8::is_ascii_control);
    check('d', u8::is_ascii_digit);
    check('g', u8::is_ascii_graphic);
    check('l', u8::is_ascii_lowercase);
    check('p', u8::is_ascii_punctuation);
    check('s', |byte| byte.is_ascii_whitespace() || *byte == 0x0b);
    check('u', u8::is_ascii_uppercase);
    check('w', u8::is_ascii_alphanumeric);
    check('x', u8::is_ascii_hexdigit);
}

#[test]
fn brackets_take_their_own_syntax_literally_at_the_edges() {
    assert_eq!(members("[]a-]"), b"-]a");
    assert_eq!(members("[>-A^]"), b">?@A^");
    assert_eq!(members("[#-%%]"), b"#$%]");
    assert_eq!(members("[z-a]"), b"");
}

#[test]
fn a_fault_is_raised_only_when_reached() {
    assert_eq!(search(b"xyz", b"a["), Ok(None));
    assert_eq!(search(b"xaz", b"a["), Err(PatternError::MissingBracket));
    assert_eq!(search(b"", b"a*%"), Err(PatternError::EndsWithEscape));
}

#[test]
fn depth_counts_only_the_repetitions_that_take_a_byte() {
    let depth = |source: &str, count| search(&[b'a'; 300], source.repeat(count).as_bytes()).err();
    assert_eq!(depth("a?", 199), None);
    assert_eq!(depth("a?", 200), Some(PatternError::TooComplex));
    assert_eq!(depth("a-", 200), Some(PatternError::TooComplex));
    assert_eq!(depth("b*", 5000), None);
}

#[test]
fn the_meter_stops_exponential_and_quadratic_searches() {
    for source in ["a*".repeat(30) + "b", "a?".repeat(60) + "b", "%bab".into(), "(a*)%1b".into()] {
        let pattern = Pattern::compile(source.as_bytes(), Caret::Anchors).unwrap();
        let spent = Cell::new(0);
        let meter = |work| within(100_000, spent.replace(spent.get() + work));
        let outcome = Matcher::new(&pattern, &[b'a'; 10_000], &meter).search(0, None);
        assert_eq!(outcome, Err(PatternError::Stopped(Error::Halted)), "{source}");
    }
}

#[test]
fn a_failing_search_passes_over_a_leading_run_once() {
    let pattern = Pattern::compile(b"(%s*)x", Caret::Anchors).unwrap();
    let meter = |work| within(30_000, work);
    let mut matcher = Matcher::new(&pattern, &[b' '; 10_000], &meter);
    assert_eq!(matcher.search(0, None), Ok(None));
    assert!(matcher.unreported_work() > 10_000);
}

const WELL_FORMED: &str = concat!(
    r"\^?(([ab .]|%[aAs]|\[\^?[ab ]{1,3}\])[-*+?]?|\(\)|\(([ab.][-*+?]?){1,2}\)",
    r"|%1|%b[ab][ab]|%f\[\^?[ab ]\]){0,6}\$?",
);

proptest! {
    #[test]
    fn shortcuts_change_no_match(subject in "[ab ]{0,12}", source in WELL_FORMED) {
        let (subject, source) = (subject.as_bytes(), source.as_bytes());
        prop_assert_eq!(search(subject, source), model_search(subject, source));
    }

    #[test]
    fn shortcuts_change_no_error(subject in r"[ab\]\x00]{0,6}", source in r"[-abf1%()\[\]^$*+?.]{0,9}") {
        let (subject, source) = (subject.as_bytes(), source.as_bytes());
        prop_assert_eq!(search(subject, source), model_search(subject, source));
    }

    #[test]
    fn literals_are_found_where_they_are(
        haystack in "[ab]{0,200}",
        cut in (0..200usize, 0..150usize),
        tail in "[ab]?",
    ) {
        let needle = haystack.chars().skip(cut.0).take(cut.1).collect::<String>() + &tail;
        let expected = haystack.find(&needle);
        let (haystack, needle) = (haystack.as_bytes(), needle.as_bytes());
        prop_assert_eq!(find_plain(haystack, needle), expected);
        prop_assert_eq!(search(haystack, needle).unwrap().map(|found| found.0.start), expected);
    }
}
