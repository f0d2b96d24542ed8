use lua_lexer::{Level, tokens};
use pretty_assertions::assert_eq;
use proptest::prelude::*;

fn check(source: &str, expected: &[&str]) {
    let shown = tokens(source.as_bytes(), Level::Lua54).map(|token| {
        let mark = if token.error.is_some() { "!" } else { "" };
        format!("{} {:?}{mark} {}", token.line, token.kind, &source[token.span])
    });
    assert_eq!(shown.collect::<Vec<_>>(), expected);
}

#[test]
fn trivia_is_kept() {
    check(
        "a--[[\n]]--b\r\n 1 ",
        &[
            "1 Name a",
            "1 Comment --[[\n]]",
            "2 Comment --b",
            "2 Whitespace \r\n ",
            "3 Number 1",
            "3 Whitespace  ",
        ],
    );
}

#[test]
fn malformed_tokens_keep_their_kind() {
    check("'a\nb", &["1 String! 'a", "1 Whitespace \n", "2 Name b"]);
    check(r"'\q\''x'\x'y", &[r"1 String! '\q\''", "1 Name x", r"1 String! '\x'", "1 Name y"]);
    check("1..2+[[a", &["1 Number! 1..2", "1 Plus +", "1 String! [[a"]);
    check("--[[a", &["1 Comment! --[[a"]);
}

#[test]
fn foreign_characters_stay_whole() {
    check("“a!", &["1 Unknown “", "1 Name a", "1 Unknown !"]);
}

proptest! {
    #[test]
    fn spans_cover_any_source(source in r#"[-\[\]='"\\uxz{}0-9.ep aé\r\n]{0,40}"#) {
        for &level in Level::ALL {
            let pieces: Vec<_> = tokens(source.as_bytes(), level).map(|it| &source[it.span]).collect();
            prop_assert!(pieces.iter().all(|piece| !piece.is_empty()));
            prop_assert_eq!(&pieces.concat(), &source);
        }
    }
}
