use lua_lexer::{EncodingError, script_source};
use pretty_assertions::assert_eq;

fn read(file: &[u8]) -> Result<Vec<u8>, EncodingError> {
    script_source(file).map(Vec::from)
}

fn utf16(text: &str) -> [Vec<u8>; 2] {
    [u16::to_le_bytes, u16::to_be_bytes].map(|bytes| text.encode_utf16().flat_map(bytes).collect())
}

#[test]
fn marks_and_hash_lines_are_dropped() {
    let cases: &[(&[u8], &[u8])] = &[
        (b"", b""),
        (b"x='\xe9'", b"x='\xe9'"),
        (b"\xef\xbb\xbfx", b"x"),
        (b"\xef\xbb", b"\xef\xbb"),
        (b"#!lua", b""),
        (b"\xef\xbb\xbf#!lua\r\nx", b"\r\nx"),
        (b"#!lua\rx\r", b"\rx\r"),
        (b"\x1bLuaS\0", b"\x1bLuaS\0"),
        (b"#!lua\0\n\x1bLua", b"\x1bLua"),
        (b"#!lua\r\n\x1bLua", b"\x1bLua"),
    ];
    for (file, source) in cases {
        assert_eq!(read(file).unwrap(), *source);
    }
}

#[test]
fn utf16_with_a_mark_is_converted() {
    for file in utf16("\u{feff}#!lua\nx='é🌙'") {
        assert_eq!(read(&file).unwrap(), "\nx='é🌙'".as_bytes());
    }
}

#[test]
fn other_wide_encodings_are_named() {
    for file in [utf16("x=1"), utf16("--é"), utf16("\n")].concat() {
        assert_eq!(read(&file), Err(EncodingError::Utf16WithoutMark));
    }
    for first in [0xfeff, u32::from('x')] {
        assert_eq!(read(&first.to_le_bytes()), Err(EncodingError::Utf32));
        assert_eq!(read(&first.to_be_bytes()), Err(EncodingError::Utf32));
    }
}

#[test]
fn broken_utf16_is_refused_with_its_line() {
    assert_eq!(read(b"\xff\xfe\r\0\n\0\0\xd8x\0"), Err(EncodingError::InvalidUtf16(2)));
    assert_eq!(read(b"\xff\xfex\0y"), Err(EncodingError::InvalidUtf16(1)));
}
