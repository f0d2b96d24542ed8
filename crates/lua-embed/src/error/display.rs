//! The text of errors. Programs search it, so the variants that mlua has are worded as there.
//!
//! Several variants print differently as their fields vary, which is why this is not derived.

use std::fmt::{self, Display, Formatter};

use super::Error;

impl Display for Error {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let aside = |text: &Option<String>| {
            text.as_ref().map(|text| format!(" ({text})")).unwrap_or_default()
        };
        match self {
            Error::SyntaxError { message, .. } => write!(f, "syntax error: {message}"),
            Error::RuntimeError(message) => write!(f, "runtime error: {message}"),
            Error::MemoryError(message) => write!(f, "memory error: {message}"),
            Error::GarbageCollectorError(message) => write!(f, "garbage collector error: {message}"),
            Error::SafetyError(message) => write!(f, "safety error: {message}"),
            Error::MemoryControlNotAvailable => f.write_str("memory control is not available"),
            Error::RecursiveMutCallback => f.write_str("mutable callback called recursively"),
            Error::CallbackDestructed => f.write_str("a destructed callback or destructed userdata method was called"),
            Error::StackError => f.write_str(
                "out of Lua stack, too many arguments to a Lua function or too many return values from a callback",
            ),
            Error::BindError => f.write_str("too many arguments to Function::bind"),
            Error::BadArgument { to, pos, name, cause } => {
                let argument = name.as_ref().map_or_else(|| format!("#{pos}"), |name| format!("`{name}`"));
                let callee = to.as_ref().map(|to| format!(" to `{to}`")).unwrap_or_default();
                write!(f, "bad argument {argument}{callee}: {cause}")
            }
            Error::FromLuaConversionError { from, to, message } => {
                write!(f, "error converting Lua {from} to {to}{}", aside(message))
            }
            Error::CoroutineUnresumable => f.write_str("coroutine is non-resumable"),
            Error::UserDataTypeMismatch => f.write_str("userdata is not expected type"),
            Error::UserDataDestructed => f.write_str("userdata has been destructed"),
            Error::UserDataBorrowError => f.write_str("error borrowing userdata"),
            Error::UserDataBorrowMutError => f.write_str("error mutably borrowing userdata"),
            Error::MetaMethodRestricted(method) => write!(f, "metamethod {method} is restricted"),
            Error::MetaMethodTypeError { method, type_name, message } => {
                write!(f, "metamethod {method} has unsupported type {type_name}{}", aside(message))
            }
            Error::MismatchedRegistryKey => f.write_str("RegistryKey used from different Lua state"),
            Error::CallbackError { traceback, cause } => write_callback_error(f, traceback, cause),
            Error::PreviouslyResumedPanic => f.write_str("previously resumed panic returned again"),
            #[cfg(feature = "serde")]
            Error::SerializeError(message) => write!(f, "serialize error: {message}"),
            #[cfg(feature = "serde")]
            Error::DeserializeError(message) => write!(f, "deserialize error: {message}"),
            Error::ExternalError(error) => Display::fmt(error, f),
            Error::WithContext { context, cause } => write!(f, "{context}\n{cause}"),
            Error::Script(error) => Display::fmt(error, f),
            Error::WorkLimitExceeded => f.write_str("work limit exceeded"),
            Error::TimeLimitExceeded => f.write_str("time limit exceeded"),
            Error::Interrupted => f.write_str("interrupted"),
            Error::MismatchedState => f.write_str("a handle was used with a different Lua state"),
            Error::StateClosed => f.write_str("the Lua state has been closed"),
            Error::StateBusy => f.write_str("the Lua state cannot be used from here"),
        }
    }
}

/// Nested callbacks share one traceback, the deepest, with a `>` where the outermost one's starts.
fn write_callback_error(f: &mut Formatter<'_>, outer: &str, mut cause: &Error) -> fmt::Result {
    let mut deepest = outer;
    while let Error::CallbackError { traceback, cause: inner } = cause {
        (deepest, cause) = (traceback, inner);
    }
    let outer_frames =
        outer.split_once("\n\t").map(|(_, frames)| frames).filter(|_| deepest != outer);
    match outer_frames.and_then(|frames| Some((deepest.strip_suffix(frames)?, frames))) {
        Some((inner_frames, frames)) => writeln!(f, "{cause}\n{inner_frames}>{frames}"),
        None => writeln!(f, "{cause}\n{deepest}"),
    }
}
