use lua_lexer::{ErrorKind, Level, Lexer, Number, TokenKind};
use pretty_assertions::assert_eq;
use proptest::prelude::*;

fn first(source: &[u8], level: Level, kind: TokenKind) -> Lexer<'_> {
    let mut lexer = Lexer::new(source, level);
    assert_eq!(lexer.advance(), Ok(kind), "{}", source.escape_ascii());
    lexer
}

fn failure(source: &str, level: Level) -> (ErrorKind, Option<String>) {
    let error = Lexer::new(source.as_bytes(), level).advance().unwrap_err();
    (error.kind, error.near.map(|near| String::from_utf8(near).unwrap()))
}

#[test]
fn symbols_match_as_much_as_they_can() {
    let mut lexer = Lexer::new(b"....<<=~==//:::[ [", Level::Lua54);
    let texts: Vec<_> = std::iter::from_fn(|| lexer.advance().unwrap().text()).collect();
    assert_eq!(texts, ["...", ".", "<<", "=", "~=", "=", "//", "::", ":", "[", "["]);
}

#[test]
fn keywords_are_whole_words() {
    for word in TokenKind::KEYWORDS {
        let kind = Lexer::new(word.as_bytes(), Level::Lua54).advance().unwrap();
        assert!(kind.is_keyword() && kind.text() == Some(word));
        first(format!("{word}_").as_bytes(), Level::Lua54, TokenKind::Name);
    }
    assert_eq!(TokenKind::KEYWORDS.len(), 22);
}

#[test]
fn numerals_keep_their_subtype() {
    for (source, shown) in [
        ("7 ", "7"),
        ("7.", "7.0"),
        (".5e+1-", "5.0"),
        ("0xA.8p-1", "5.25"),
        ("0xe+1", "14"),
        ("9223372036854775807 ", "9223372036854775807"),
        ("9223372036854775808 ", "9.2233720368548e+18"),
        ("0xffffffffffffffff", "-1"),
    ] {
        let lexer = first(source.as_bytes(), Level::Lua54, TokenKind::Number);
        assert_eq!(lexer.number().to_string(), shown);
    }
}

#[test]
fn only_lua_53_lets_a_numeral_touch_a_name() {
    assert_eq!(first(b"1or", Level::Lua53, TokenKind::Number).number(), Number::Integer(1));
    assert_eq!(failure("1or", Level::Lua54), (ErrorKind::MalformedNumber, Some("1o".into())));
}

#[test]
fn strings_are_decoded() {
    let cases: &[(&[u8], &[u8])] = &[
        (b"'a\"\xe9'", b"a\"\xe9"),
        (br#""\a\b\f\n\r\t\v\\\"\'""#, b"\x07\x08\x0c\n\r\t\x0b\\\"'"),
        (br"'\0\0659\xfF'", b"\0A9\xff"),
        (b"'a\\z \r\n\t b\\\r\nc'", b"ab\nc"),
        (br"'\u{d800}\u{7FFFFFFF}'", b"\xed\xa0\x80\xfd\xbf\xbf\xbf\xbf\xbf"),
        (b"[[\r\na\r\r\nb\n\r]]", b"a\n\nb\n"),
        (b"[==[]]=]===]]==]", b"]]=]===]"),
    ];
    for (source, value) in cases {
        assert_eq!(first(source, Level::Lua54, TokenKind::String).string(), *value);
    }
}

#[test]
fn errors_quote_the_token_so_far() {
    use ErrorKind::*;
    for (source, kind, near) in [
        ("1..2", MalformedNumber, Some("1..2")),
        ("'\\65b\nc'", UnfinishedString, Some("'Ab")),
        ("'ab", UnfinishedString, None),
        ("'ab\\", UnfinishedString, None),
        ("\n[=[\n]]", UnfinishedLongString(2), None),
        ("--[[\n", UnfinishedLongComment(1), None),
        ("[==x", InvalidDelimiter, Some("[==")),
        (r"'\q'", InvalidEscape, Some(r"'\q")),
        (r"'\x4'", HexadecimalDigitExpected, Some(r"'\x4'")),
        (r"'\256x'", DecimalEscapeTooLarge, Some(r"'\256x")),
        (r"'\u1'", MissingBrace('{'), Some(r"'\u1")),
        (r"'\u{1", MissingBrace('}'), Some(r"'\u{1")),
        (r"'\u{110000}'", CodePointTooLarge, Some(r"'\u{110000")),
    ] {
        assert_eq!(failure(source, Level::Lua53), (kind, near.map(String::from)), "{source}");
    }
}

#[test]
fn every_kind_of_line_end_counts_once() {
    let source = b"\n \r \r\n \n\r \n\n --[[\r]] --x\r'\\\n'";
    assert_eq!(first(source, Level::Lua54, TokenKind::String).line(), 10);
}

#[test]
fn long_tokens_need_no_stack() {
    let source = [" ", "\n", "--\n", "x"].map(|piece| piece.repeat(100_000)).concat();
    let read = move || first(source.as_bytes(), Level::Lua54, TokenKind::Name).text().len();
    let thread = std::thread::Builder::new().stack_size(128 << 10).spawn(read).unwrap();
    assert_eq!(thread.join().unwrap(), 100_000);
}

proptest! {
    #[test]
    fn unicode_escapes_give_utf8(character: char) {
        let source = format!("'\\u{{{:x}}}'", u32::from(character));
        let lexer = first(source.as_bytes(), Level::Lua53, TokenKind::String);
        prop_assert_eq!(lexer.string(), character.to_string().into_bytes());
    }
}
