//! Completes globals, fields and methods.
//!
//! Pressing Tab must never have an effect, so only a path of names and literal keys is followed, and
//! only through tables. The context is borrowed shared, which rules out running code altogether.

use std::collections::BTreeSet;

use lua_lexer::{Number, TokenKind, tokens};
use lua_vm::{Context, TValue};

use crate::chain::Chain;

/// A token that is not trivia.
type Word<'t> = (TokenKind, &'t [u8]);

/// The names that could end `source`, sorted, and how many bytes of them it already has.
pub(super) fn complete(cx: &Context<'_>, source: &[u8]) -> Option<(usize, Vec<String>)> {
    let mut words: Vec<Word<'_>> =
        tokens(source, cx.level()).map(|token| (token.kind, &source[token.span])).collect();
    let typed = match *words.last()? {
        (TokenKind::String | TokenKind::Comment | TokenKind::Number, _) => return None,
        (kind, _) if kind == TokenKind::Name || kind.is_keyword() => words.pop()?.1,
        _ => &[],
    };
    words.retain(|(kind, _)| !matches!(kind, TokenKind::Whitespace | TokenKind::Comment));
    let (object, keywords) = match &words[..] {
        [path @ .., (TokenKind::Dot | TokenKind::Colon, _)] => (evaluate(cx, path)?, &[][..]),
        _ => (cx.globals().into(), TokenKind::KEYWORDS),
    };
    let wants_method = matches!(words.last(), Some((TokenKind::Colon, _)));
    let chain = Chain::of(cx, object);
    let fields = chain.fields().filter(|(_, value)| !wants_method || value.as_function().is_some());
    let names: BTreeSet<&str> = fields
        .map(|(name, _)| name)
        .chain(keywords.iter().copied())
        .filter(|name| name.as_bytes().starts_with(typed))
        // Metamethods are offered only to someone who has begun to type one.
        .filter(|name| !typed.is_empty() || !name.starts_with("__"))
        .collect();
    Some((typed.len(), names.into_iter().map(str::to_owned).collect()))
}

/// The value of the path with which `words` end, such as `a.b[1]["c"]`.
fn evaluate<'a, 's>(cx: &'a Context<'s>, mut words: &[Word<'_>]) -> Option<TValue<'a, 's>> {
    use TokenKind::{Colon, Dot, LeftBracket, LeftParen, Name, RightBracket, RightParen};
    let mut keys = Vec::new();
    let root = loop {
        match words {
            [rest @ .., (Dot, _), (Name, name)] => {
                keys.push(cx.new_string(name).ok()?.into());
                words = rest;
            }
            [rest @ .., (LeftBracket, _), key, (RightBracket, _)] => {
                keys.push(atom(cx, *key)?);
                words = rest;
            }
            [.., (Colon, _), (Name, _)]
            | [.., (Name | RightParen | RightBracket, _), (LeftParen, _), _, (RightParen, _)] => {
                return None;
            }
            [.., (LeftParen, _), word, (RightParen, _)] | [.., word @ (Name, _)] => {
                break atom(cx, *word)?;
            }
            _ => return None,
        }
    };
    Some(keys.into_iter().rev().fold(root, |object, key| Chain::of(cx, object).get(key)))
}

/// The value of a global, a number, or a quoted string with no escapes.
fn atom<'a, 's>(cx: &'a Context<'s>, word: Word<'_>) -> Option<TValue<'a, 's>> {
    match word {
        (TokenKind::Name, name) => {
            Some(Chain::of(cx, cx.globals().into()).get(cx.new_string(name).ok()?))
        }
        (TokenKind::Number, text) => Number::parse(text).map(Into::into),
        (TokenKind::String, [b'"' | b'\'', text @ .., _]) if !text.contains(&b'\\') => {
            cx.new_string(text).ok().map(Into::into)
        }
        _ => None,
    }
}
