//! Binary chunks: what the reader and the writer agree on.
//!
//! At 5.3 the format is that of the reference on a 64-bit little-endian machine. At 5.4 the
//! reference's header is followed by a marker and the same fields with numbers of variable length,
//! since the instructions are not the reference's. The host's own byte order never matters.

mod error;
mod read;
mod write;

pub use error::UndumpError;
pub use read::undump;
pub use write::dump;

use lua_number::Level;

/// The bytes with which every binary chunk starts.
#[doc(alias = "LUA_SIGNATURE")]
const SIGNATURE: &[u8] = b"\x1bLua";

/// Whether `chunk` is to be loaded as binary rather than as text. Only its first byte decides.
pub fn is_binary_chunk(chunk: &[u8]) -> bool {
    chunk.first() == SIGNATURE.first()
}

const OFFICIAL_FORMAT: u8 = 0;
/// Bytes that a conversion of line ends or of encodings would change.
const CONVERSION_CHECK: &[u8] = b"\x19\x93\r\n\x1a\n";
const INTEGER_CHECK: i64 = 0x5678;
const FLOAT_CHECK: f64 = 370.5;

/// Follows the header at 5.4. The reference reads it as a string's length, which overflows, so it
/// refuses the chunk before it allocates anything.
const MARKER: &[u8] = b"\0Perilune code";
/// Follows the marker. It changes whenever the layout or the meaning of an instruction does.
const REVISION: u8 = 1;

/// At 5.3, the length byte that announces a full-size length.
const LONG_LENGTH: u8 = 0xff;

mod tag {
    pub const NIL: u8 = 0;
    pub const BOOLEAN: u8 = 1;
    pub const FLOAT: u8 = 3;
    pub const SHORT_STRING: u8 = 4;
    pub const INTEGER: u8 = 19;
    pub const LONG_STRING: u8 = 20;
}

fn version_byte(level: Level) -> u8 {
    if level >= Level::Lua54 { 0x54 } else { 0x53 }
}

/// The C types whose sizes the header records.
fn type_sizes(level: Level) -> &'static [(&'static str, u8)] {
    const SIZES: &[(&str, u8)] =
        &[("int", 4), ("size_t", 8), ("Instruction", 4), ("lua_Integer", 8), ("lua_Number", 8)];
    if level >= Level::Lua54 { &SIZES[2..] } else { SIZES }
}
