//! Explains syntax errors: habits from other languages, text from word processors, and the wrong level.

use std::ops::Range;

use lua_compiler::{Error, compile};
use lua_number::Level;

use super::source::{lines, read_again};
use super::{Excerpt, Explanation};

const QUOTE: &str = "this is a typographic quote; Lua's strings use the plain \" or '";
const UPDATE: &str = "Lua has no compound assignment; write 'x = x + 1' in full";

/// Spellings that are never Lua, and what to say when an error falls within one.
const MISSPELLINGS: &[(&str, &str)] = &[
    ("!=", "Lua writes 'not equal' as '~='"),
    ("&&", "Lua writes '&&' as 'and'"),
    ("||", "Lua writes '||' as 'or'"),
    ("+=", UPDATE),
    ("-=", UPDATE),
    ("*=", UPDATE),
    ("/=", UPDATE),
    ("..=", UPDATE),
    ("\u{2018}", QUOTE),
    ("\u{2019}", QUOTE),
    ("\u{201c}", QUOTE),
    ("\u{201d}", QUOTE),
    ("\u{201e}", QUOTE),
    ("\u{ab}", QUOTE),
    ("\u{bb}", QUOTE),
    ("\u{a0}", "this is a no-break space; replace it with a plain one"),
];

pub fn syntax_error(error: &Error, source: &[u8], level: Level) -> Option<Explanation> {
    let mut span = error.span().filter(|span| span.end <= source.len())?;
    let mut hints = Vec::new();
    if span.is_empty() {
        // The end of the source is shown just after the last thing in it.
        span = source.trim_ascii_end().len()..source.trim_ascii_end().len();
    } else if let Some((whole, hint)) = misspelling_at(source, span.start) {
        span = whole;
        hints.push(hint.to_owned());
    } else if matches!(source[span.start], 0x91..=0x94) {
        // These are the typographic quotes of Windows-1252.
        hints.push(QUOTE.to_owned());
    } else if level < Level::Lua54 && is_valid_54(source, &span) {
        hints
            .push("this is Lua 5.4 syntax, and the level is 5.3; run it with --lua=5.4".to_owned());
    }
    let number = lines(source).take_while(|line| line.start <= span.start).count();
    Some(Explanation {
        excerpt: Excerpt::new(source, number, Some(span)),
        notes: Vec::new(),
        hints,
    })
}

fn misspelling_at(source: &[u8], offset: usize) -> Option<(Range<usize>, &'static str)> {
    MISSPELLINGS.iter().find_map(|&(text, hint)| {
        let mut starts = offset.saturating_sub(text.len() - 1)..=offset;
        let start = starts.find(|&start| source[start..].starts_with(text.as_bytes()))?;
        Some((start..start + text.len(), hint))
    })
}

/// Whether 5.4 gets past the line on which 5.3 stopped.
fn is_valid_54(source: &[u8], fault: &Range<usize>) -> bool {
    let Err(error) = compile(source, b"", Level::Lua54) else { return true };
    let between = error.span().and_then(|span| source.get(fault.end..span.start));
    between.is_some_and(|text| text.iter().any(|byte| matches!(byte, b'\n' | b'\r')))
}

/// Explains a message that ends in the syntax error of some file, as those of `require` and `dofile` do.
pub(super) fn quoted_syntax_error(message: &[u8], level: Level) -> Option<Explanation> {
    const LONGEST_MESSAGE: usize = 1000;
    let last_line = message
        .rsplit(|&byte| byte == b'\t')
        .next()
        .filter(|line| line.len() <= LONGEST_MESSAGE)?;
    // `assert(loadfile(name))` puts its own position in front.
    let after_position =
        last_line.windows(2).position(|pair| pair == b": ").map(|end| &last_line[end + 2..]);
    [Some(last_line), after_position].into_iter().flatten().find_map(|text| {
        let file = &text
            [..text.windows(2).position(|pair| pair[0] == b':' && pair[1].is_ascii_digit())?];
        let source = read_again(file)?;
        let error = compile(&source, &[b"@", file].concat(), level)
            .err()
            .filter(|error| error.message() == text)?;
        syntax_error(&error, &source, level)
    })
}
