//! Names functions as their definitions do.
//!
//! At run time a function has only the name that some caller used, which may be `f` or, after a tail
//! call, nothing. `Vector:add` is in the source, and reading it can wait until the run is over.

use std::collections::HashMap;

use lua_lexer::{Level, TokenKind, tokens};

use super::Profile;
use crate::explain::Sources;

impl Profile {
    pub(super) fn name_from_source(&mut self) {
        let sources = Sources::default();
        let mut chunks = HashMap::new();
        for function in &mut self.functions {
            let Some(prototype) = &function.prototype else { continue };
            let names = chunks.entry(prototype.source.clone()).or_insert_with(|| {
                sources
                    .find(prototype)
                    .map(|source| defined_names(&source, prototype.level))
                    .unwrap_or_default()
            });
            if let Some(Some(name)) = names.get(&prototype.first_line) {
                function.name = Some(name.clone());
            }
        }
    }
}

/// For each line on which a function starts, its name, if it has one and is alone there.
fn defined_names(source: &[u8], level: Level) -> HashMap<u32, Option<String>> {
    let words: Vec<_> = tokens(source, level)
        .filter(|token| !matches!(token.kind, TokenKind::Whitespace | TokenKind::Comment))
        .collect();
    let is_separator =
        |index: usize| matches!(words[index].kind, TokenKind::Dot | TokenKind::Colon);
    // Names and separators alternate in a path, so two names in a row belong to different ones.
    let is_path = |index: usize, distance: usize| match distance % 2 {
        0 => words[index].kind == TokenKind::Name,
        _ => is_separator(index),
    };
    let mut names = HashMap::new();
    for (index, word) in
        words.iter().enumerate().filter(|(_, word)| word.kind == TokenKind::Function)
    {
        let after =
            (index + 1..words.len()).take_while(|&next| is_path(next, next - index - 1)).count();
        let path = match index
            .checked_sub(1)
            .filter(|&sign| after == 0 && words[sign].kind == TokenKind::Assign)
        {
            Some(sign) => {
                sign - (0..sign)
                    .rev()
                    .take_while(|&earlier| is_path(earlier, sign - 1 - earlier))
                    .count()..sign
            }
            None => index + 1..index + 1 + after,
        };
        let name: String = words[path]
            .iter()
            .map(|word| String::from_utf8_lossy(&source[word.span.clone()]))
            .collect();
        names
            .entry(word.line)
            .and_modify(|name| *name = None)
            .or_insert((!name.is_empty()).then_some(name));
    }
    names
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_name_follows_the_keyword_or_precedes_the_assignment() {
        let source = b"function A.b:c() end\nx = y\nt.f = function() end\nlocal function g() end\n\
                       run(function() end)\nfunction h() return function() end end";
        let names = defined_names(source, Level::Lua54);
        let found = [1, 3, 4, 5, 6].map(|line| names[&line].as_deref());
        assert_eq!(found, [Some("A.b:c"), Some("t.f"), Some("g"), None, None]);
    }
}
