//! Why a binary chunk was refused, in the words of each level's reference.

use std::collections::TryReserveError;

use lua_number::Level;

use super::{REVISION, is_binary_chunk, version_byte};
use crate::VerifyError;
use crate::source_name::until_nul;

/// A binary chunk that cannot be loaded.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{}", String::from_utf8_lossy(message))]
pub struct UndumpError {
    message: Vec<u8>,
    is_out_of_memory: bool,
}

impl UndumpError {
    /// The message that `load` returns. It holds the chunk's name, which need not be UTF-8.
    pub fn message(&self) -> &[u8] {
        &self.message
    }

    /// Whether memory ran out, rather than the chunk being at fault.
    pub fn is_out_of_memory(&self) -> bool {
        self.is_out_of_memory
    }

    pub(super) fn new(fault: Fault, chunk_name: &[u8], level: Level) -> UndumpError {
        let name = match chunk_name {
            [b'@' | b'=', name @ ..] => until_nul(name),
            name if is_binary_chunk(name) => b"binary string",
            name => until_nul(name),
        };
        let mut message = Vec::new();
        if let Some(text) = fault.describe(level)
            && message.try_reserve_exact(name.len() + 2 + text.len()).is_ok()
        {
            [name, b": ", text.as_bytes()].iter().for_each(|part| message.extend_from_slice(part));
            return UndumpError { message, is_out_of_memory: false };
        }
        UndumpError { message: b"not enough memory".to_vec(), is_out_of_memory: true }
    }
}

pub(super) enum Fault {
    Truncated,
    Signature,
    Version(u8),
    Format,
    Corrupted,
    /// The size of this C type differs.
    Size(&'static str),
    IntegerFormat,
    FloatFormat,
    /// A 5.4 chunk without our marker.
    Foreign,
    Revision(u8),
    /// A field whose value is impossible.
    Malformed(&'static str),
    Unverified(VerifyError),
    OutOfMemory,
}

impl From<TryReserveError> for Fault {
    fn from(_: TryReserveError) -> Fault {
        Fault::OutOfMemory
    }
}

impl Fault {
    /// The message after the chunk's name; `None` if memory ran out.
    fn describe(self, level: Level) -> Option<String> {
        let is_54 = level >= Level::Lua54;
        let either = |old: &str, new: &str| {
            if is_54 {
                format!("bad binary format ({new})")
            } else {
                format!("{old} precompiled chunk")
            }
        };
        let mismatch =
            |what: &str| either(&format!("{what} mismatch in"), &format!("{what} mismatch"));
        let detailed = |detail: &str| match is_54 {
            true => format!("bad binary format ({detail})"),
            false => format!("corrupted precompiled chunk ({detail})"),
        };
        Some(match self {
            Fault::Truncated => either("truncated", "truncated chunk"),
            Fault::Signature => either("not a", "not a binary chunk"),
            Fault::Version(byte) => match Level::ALL.iter().find(|&&it| version_byte(it) == byte) {
                Some(other) => {
                    format!("{}: it is for Lua {other}, not {level}", mismatch("version"))
                }
                None => mismatch("version"),
            },
            Fault::Format => mismatch("format"),
            Fault::Corrupted => either("corrupted", "corrupted chunk"),
            Fault::Size(name) => mismatch(&format!("{name} size")),
            Fault::IntegerFormat => mismatch(if is_54 { "integer format" } else { "endianness" }),
            Fault::FloatFormat => mismatch("float format"),
            Fault::Foreign => detailed(
                "chunk from the stock luac 5.4, whose bytecode is not supported; \
                 recompile it with perilunec",
            ),
            Fault::Revision(found) => {
                detailed(&format!("Perilune format {found}, not {REVISION}; recompile the chunk"))
            }
            Fault::Malformed(detail) => detailed(detail),
            Fault::Unverified(error) => detailed(&error.to_string()),
            Fault::OutOfMemory => return None,
        })
    }
}
