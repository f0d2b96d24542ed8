//! A pattern's elements to the steps that the matcher runs.
//!
//! The work is one backward pass that keeps the set of bytes on which the rest of the pattern can
//! begin. A repetition whose own bytes are outside that set has nothing to gain by giving any
//! back, so it never backtracks; most real patterns then run as a straight line. The others try
//! the rest only where it can begin. At the front, the same set tells a search what to skip.

use std::cell::Cell;
use std::collections::TryReserveError;

use super::parse::{Element, Parser, Quantifier};
use super::set::{ByteSet, Scanner};
use super::{Caret, MAX_DEPTH, Pattern, PatternError};

/// As many literal bytes as fit in a step without making it larger.
const LITERAL_ROOM: usize = 64;

#[derive(Clone, Copy, Debug)]
#[repr(u8)]
pub(super) enum Step {
    Byte(u8),
    Literal {
        length: u8,
        bytes: [u8; LITERAL_ROOM],
    },
    Set(ByteSet),
    /// The longest run, for good.
    Run {
        least: u8,
        run: Scanner,
    },
    /// One member if it is there, for good.
    Take(ByteSet),
    /// `*` and `+`, giving bytes back. The rest can begin only on `follow`, or at the end.
    Greedy {
        least: u8,
        run: Scanner,
        follow: ByteSet,
    },
    /// `-`. `pass` holds the members of `set` on which the rest cannot begin.
    Lazy {
        set: ByteSet,
        pass: Scanner,
    },
    /// `?`, giving its byte back.
    Optional(ByteSet),
    /// Records the position: mark `2 * i` starts capture `i`, and the next one ends it.
    Mark(u8),
    /// Uses up a level of [`MAX_DEPTH`].
    Nest,
    Balanced(u8, u8),
    Frontier(ByteSet),
    Backreference(u8),
    End,
    Fault(PatternError),
}

/// What is known about the rest of a pattern.
#[derive(Clone, Copy)]
struct Rest {
    /// On any other byte it fails, and without an error.
    first: ByteSet,
    /// It matches everywhere.
    certain: bool,
}

impl Rest {
    const UNKNOWN: Rest = Rest::beginning_on(ByteSet::ALL);

    const fn beginning_on(first: ByteSet) -> Rest {
        Rest { first, certain: false }
    }

    /// What is known once `element` is put in front.
    fn after(self, element: &Element) -> Rest {
        match *element {
            Element::Byte(byte) | Element::Balanced(byte, _) => {
                Rest::beginning_on(ByteSet::single(byte))
            }
            Element::Set(set) | Element::Repeat(set, Quantifier::Some) => Rest::beginning_on(set),
            Element::Repeat(set, _) => Rest { first: self.first | set, ..self },
            Element::Open(_) | Element::Close(_) => self,
            Element::Frontier(set) => Rest::beginning_on(self.first & set),
            Element::End => Rest::beginning_on(ByteSet::EMPTY),
            Element::Backreference(_) | Element::Fault(_) => Rest::UNKNOWN,
        }
    }
}

impl Pattern {
    /// The most memory that compiling takes for each byte of a pattern's text.
    pub(crate) const BYTES_PER_SOURCE_BYTE: usize = size_of::<Element>() + size_of::<Step>();

    /// Compiles `source`. A malformed pattern compiles too, and fails when matched.
    pub(crate) fn compile(source: &[u8], caret: Caret) -> Result<Pattern, TryReserveError> {
        let anchored = caret == Caret::Anchors && source.starts_with(b"^");
        let mut parser = Parser::new(&source[usize::from(anchored)..]);
        let mut elements = Vec::new();
        elements.try_reserve_exact(source.len())?;
        elements.extend(&mut parser);

        // Every capture boundary, and every repetition that takes a byte, counts towards the limit
        // on depth. A pattern that might reach it is left unoptimised so that the count is exact.
        let nests = |element: &&Element| {
            matches!(element, Element::Open(_) | Element::Close(_) | Element::Repeat(..))
        };
        let deep = elements.iter().filter(nests).count() >= MAX_DEPTH;
        let mark_count = 2 * usize::from(parser.captures.count);

        let mut steps = Vec::new();
        steps.try_reserve_exact(count_steps(&elements) + if deep { mark_count } else { 0 })?;
        let mut rest = Rest { first: ByteSet::ALL, certain: true };
        for element in elements.iter().rev() {
            if deep {
                rest = Rest::UNKNOWN;
                if matches!(element, Element::Open(_) | Element::Close(_)) {
                    steps.push(Step::Nest);
                }
            }
            push_reversed(&mut steps, step(element, rest));
            rest = rest.after(element);
        }
        steps.reverse();
        for step in &mut steps {
            if let Step::Literal { length, bytes } = step {
                bytes[..usize::from(*length)].reverse();
            }
        }

        Ok(Pattern {
            steps,
            anchored,
            skip: Scanner::new(if deep { ByteSet::EMPTY } else { !rest.first }),
            leading_run: if anchored || deep { None } else { leading_run(&elements) },
            captures: parser.captures,
            marks: vec![Cell::new(0); mark_count].into(),
        })
    }
}

/// The number of steps that `elements` make, once adjacent bytes are joined.
fn count_steps(elements: &[Element]) -> usize {
    let both_bytes =
        |a: &Element, b: &Element| matches!((a, b), (Element::Byte(_), Element::Byte(_)));
    elements.chunk_by(both_bytes).map(|chunk| chunk.len().div_ceil(LITERAL_ROOM)).sum()
}

fn step(element: &Element, rest: Rest) -> Step {
    match *element {
        Element::Byte(byte) => Step::Byte(byte),
        Element::Set(set) => Step::Set(set),
        Element::Repeat(set, quantifier) => repetition(set, quantifier, rest),
        Element::Open(index) => Step::Mark(2 * index),
        Element::Close(index) => Step::Mark(2 * index + 1),
        Element::Balanced(open, close) => Step::Balanced(open, close),
        Element::Frontier(set) => Step::Frontier(set),
        Element::Backreference(index) => Step::Backreference(index),
        Element::End => Step::End,
        Element::Fault(fault) => Step::Fault(fault),
    }
}

fn repetition(set: ByteSet, quantifier: Quantifier, rest: Rest) -> Step {
    let disjoint = set & rest.first == ByteSet::EMPTY;
    let least = u8::from(quantifier == Quantifier::Some);
    match quantifier {
        Quantifier::Optional if disjoint || rest.certain => Step::Take(set),
        Quantifier::Optional => Step::Optional(set),
        Quantifier::Lazy if !disjoint => Step::Lazy { set, pass: Scanner::new(set & !rest.first) },
        _ if disjoint || rest.certain => Step::Run { least, run: Scanner::new(set) },
        _ => Step::Greedy { least, run: Scanner::new(set), follow: rest.first },
    }
}

/// Adds a step to a list that is being built backwards, literals included.
fn push_reversed(steps: &mut Vec<Step>, step: Step) {
    match (steps.last_mut(), step) {
        (Some(last @ &mut Step::Byte(later)), Step::Byte(byte)) => {
            let mut bytes = [0; LITERAL_ROOM];
            bytes[..2].copy_from_slice(&[later, byte]);
            *last = Step::Literal { length: 2, bytes };
        }
        (Some(Step::Literal { length, bytes }), Step::Byte(byte))
            if usize::from(*length) < LITERAL_ROOM =>
        {
            bytes[usize::from(*length)] = byte;
            *length += 1;
        }
        _ => steps.push(step),
    }
}

/// The set of an unbounded repetition at the front of the pattern.
///
/// A failed attempt has tried the rest after every byte of that run, so later starts within the
/// run must fail too, unless the rest looks back at what was captured.
fn leading_run(elements: &[Element]) -> Option<Scanner> {
    if elements.iter().any(|element| matches!(element, Element::Backreference(_))) {
        return None;
    }
    match elements.iter().find(|element| !matches!(element, Element::Open(_)))? {
        Element::Repeat(_, Quantifier::Optional) => None,
        Element::Repeat(set, _) => Some(Scanner::new(*set)),
        _ => None,
    }
}
