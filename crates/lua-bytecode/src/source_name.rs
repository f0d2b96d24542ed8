//! Chunk names as messages show them. Scripts match on these, so the lengths are the reference's.

/// The longest result.
const LIMIT: usize = 59;
const ELLIPSIS: &[u8] = b"...";
const PREFIX: &[u8] = b"[string \"";
const SUFFIX: &[u8] = b"\"]";

/// Shortens a chunk's name to at most 59 bytes, for messages and `short_src`.
///
/// `=name` is shown as it is and `@name` as a file name, which keeps its end. Anything else is
/// taken to be the source text itself.
///
/// ```
/// use lua_bytecode::short_source;
///
/// assert_eq!(short_source(b"@init.lua"), b"init.lua");
/// assert_eq!(short_source(b"x = 1\ny = 2"), b"[string \"x = 1...\"]");
/// ```
#[doc(alias = "luaO_chunkid", alias = "short_src")]
pub fn short_source(name: &[u8]) -> Vec<u8> {
    if let Some(file) = name.strip_prefix(b"@") {
        return match until_nul(file) {
            file if file.len() <= LIMIT => file.to_vec(),
            file => [ELLIPSIS, &file[file.len() - (LIMIT - ELLIPSIS.len())..]].concat(),
        };
    }
    let start = until_nul(&name[..name.len().min(1 + LIMIT)]);
    if let Some(literal) = start.strip_prefix(b"=") {
        return literal.to_vec();
    }
    let room = LIMIT - PREFIX.len() - ELLIPSIS.len() - SUFFIX.len();
    let line = start.iter().take(room).take_while(|&&byte| byte != b'\n').count();
    let is_whole = line == start.len() && line < room;
    [PREFIX, &start[..line], if is_whole { b"" } else { ELLIPSIS }, SUFFIX].concat()
}

/// As much of a name as the reference, which formats names as C strings, would show.
pub(crate) fn until_nul(name: &[u8]) -> &[u8] {
    name.iter().position(|&byte| byte == 0).map_or(name, |end| &name[..end])
}
