//! What can go wrong, and the traits that bring a host's own errors in.

mod crossing;
mod display;
mod script;

use std::error::Error as StdError;
use std::fmt::Display;
use std::sync::Arc;

pub(crate) use crossing::{Rethrown, Thrown, Trace};
pub use script::{Frame, ScriptError};

/// The result of almost everything in this crate.
pub type Result<T> = std::result::Result<T, Error>;

#[cfg(feature = "error-send")]
type Foreign = dyn StdError + Send + Sync;
#[cfg(not(feature = "error-send"))]
type Foreign = dyn StdError;

/// An error from Lua code, from the host's own, or from the border between them.
///
/// It is `Send` and `Sync` with the `error-send` feature.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Error {
    /// A chunk does not compile, or was refused.
    SyntaxError {
        /// Lua's message.
        message: String,
        /// Whether more input could make it compile, as a REPL needs to know.
        incomplete_input: bool,
    },
    /// Lua code failed. The text ends with a traceback.
    RuntimeError(String),
    /// Memory ran out, or the limit on it was reached.
    MemoryError(String),
    /// A `__gc` metamethod failed, at the 5.3 level.
    GarbageCollectorError(String),
    /// A library was asked for that this state may not have.
    SafetyError(String),
    /// Never produced: every state can limit its memory. It is here for code written for mlua.
    MemoryControlNotAvailable,
    /// A `FnMut` callback was called while it was running.
    RecursiveMutCallback,
    /// A function was called after its scope had ended.
    CallbackDestructed,
    /// There were more arguments or results than a Lua stack can hold.
    StackError,
    /// [`Function::bind`](crate::Function::bind) was given too many arguments.
    BindError,
    /// An argument of a callback could not be converted.
    BadArgument {
        /// The name of the callback, if it has one.
        to: Option<String>,
        /// The argument's position, from 1.
        pos: usize,
        /// The argument's name, if it has one.
        name: Option<String>,
        /// What was wrong with it.
        cause: Arc<Error>,
    },
    /// A Lua value does not fit a Rust type.
    FromLuaConversionError {
        /// The Lua type.
        from: &'static str,
        /// The Rust type.
        to: String,
        /// What more there is to say.
        message: Option<String>,
    },
    /// A thread was resumed that is running or dead.
    CoroutineUnresumable,
    /// A userdata holds another type than the one that was asked for.
    UserDataTypeMismatch,
    /// A userdata was used after its value had been taken, or its scope had ended.
    UserDataDestructed,
    /// A userdata is borrowed mutably.
    UserDataBorrowError,
    /// A userdata is borrowed, or was only lent for reading.
    UserDataBorrowMutError,
    /// A userdata's metatable may not be given this field.
    MetaMethodRestricted(String),
    /// A userdata's `__index` or `__newindex` is of a type that cannot serve.
    MetaMethodTypeError {
        /// The metamethod.
        method: String,
        /// The type that it has.
        type_name: &'static str,
        /// What more there is to say.
        message: Option<String>,
    },
    /// A [`RegistryKey`](crate::RegistryKey) was used with another state than its own.
    MismatchedRegistryKey,
    /// A callback returned an error, and no Lua code caught it.
    CallbackError {
        /// The Lua calls that led to the callback.
        traceback: String,
        /// What it returned.
        cause: Arc<Error>,
    },
    /// Never produced: a panic never becomes a Lua value. It is here for code written for mlua.
    PreviouslyResumedPanic,
    /// A Rust value could not be turned into a Lua value.
    #[cfg(feature = "serde")]
    SerializeError(String),
    /// A Lua value could not be turned into a Rust value.
    #[cfg(feature = "serde")]
    DeserializeError(String),
    /// An error of the host's own type. [`Error::downcast_ref`] finds it at any depth.
    ExternalError(Arc<Foreign>),
    /// An error with a word on what was being done.
    WithContext {
        /// What was being done.
        context: String,
        /// What went wrong.
        cause: Arc<Error>,
    },
    /// Running code failed, in a state with [detailed errors](crate::Lua::set_detailed_errors).
    /// It takes the place of both `RuntimeError` and `CallbackError`.
    Script(Arc<ScriptError>),
    /// A script used up its [work](crate::Limits::work).
    WorkLimitExceeded,
    /// A script used up its [time](crate::Limits::time).
    TimeLimitExceeded,
    /// A script was stopped through an [`InterruptHandle`](crate::InterruptHandle).
    Interrupted,
    /// A handle was given to another state than its own.
    MismatchedState,
    /// A handle was used after its state had ended.
    StateClosed,
    /// The state was used by its own output sink or module resolver.
    StateBusy,
}

impl Error {
    /// A [`RuntimeError`](Error::RuntimeError) with this message.
    pub fn runtime<S: Display>(message: S) -> Error {
        Error::RuntimeError(message.to_string())
    }

    /// Wraps an error of the host's own. An `Error` stays as it is.
    pub fn external<T: Into<Box<Foreign>>>(err: T) -> Error {
        err.into()
            .downcast()
            .map_or_else(|other| Error::ExternalError(other.into()), |error| *error)
    }

    /// The host's own error, if there is one of this type under any number of layers.
    pub fn downcast_ref<T: StdError + 'static>(&self) -> Option<&T> {
        match self.innermost() {
            Error::ExternalError(error) => error.downcast_ref(),
            _ => None,
        }
    }

    /// This error and those that it wraps, outermost first. The host's own error stands in the
    /// place of its [`ExternalError`](Error::ExternalError).
    pub fn chain(&self) -> impl Iterator<Item = &(dyn StdError + 'static)> {
        self.layers().map(|layer| match layer {
            Error::ExternalError(error) => &**error as &(dyn StdError + 'static),
            layer => layer,
        })
    }

    /// The error that this one wraps.
    pub fn parent(&self) -> Option<&Error> {
        match self {
            Error::BadArgument { cause, .. }
            | Error::CallbackError { cause, .. }
            | Error::WithContext { cause, .. } => Some(cause),
            Error::Script(error) => error.cause.as_deref(),
            _ => None,
        }
    }

    /// The [`ScriptError`] in this error or under it.
    pub fn script(&self) -> Option<&ScriptError> {
        self.layers().find_map(|layer| match layer {
            Error::Script(error) => Some(&**error),
            _ => None,
        })
    }

    /// The chunk and line of a [`ScriptError`], or those that Lua's message starts with.
    pub fn location(&self) -> Option<(&str, u32)> {
        if let Some(error) = self.script() {
            return error.chunk.as_deref().zip(error.line);
        }
        let (Error::SyntaxError { message, .. } | Error::RuntimeError(message)) = self.innermost()
        else {
            return None;
        };
        let text = message.lines().next()?;
        let quoted = text.strip_prefix("[string \"").and_then(|_| text.find("\"]:")).unwrap_or(0);
        text.match_indices(':').filter(|&(colon, _)| colon > quoted).find_map(|(colon, _)| {
            Some((&text[..colon], text[colon + 1..].split_once(':')?.0.parse().ok()?))
        })
    }

    fn layers(&self) -> impl Iterator<Item = &Error> {
        std::iter::successors(Some(self), |layer| layer.parent())
    }

    fn innermost(&self) -> &Error {
        self.layers().last().unwrap_or(self)
    }

    #[cold]
    pub(crate) fn conversion(
        from: &'static str,
        to: impl Into<String>,
        message: Option<&str>,
    ) -> Error {
        Error::FromLuaConversionError { from, to: to.into(), message: message.map(str::to_owned) }
    }

    #[cold]
    pub(crate) fn out_of_memory() -> Error {
        Error::MemoryError(lua_vm::Error::Memory.to_string())
    }
}

impl StdError for Error {
    fn source(&self) -> Option<&(dyn StdError + 'static)> {
        // The text of every layer is in this error's own, so only what lies beyond them is a source.
        match self.innermost() {
            Error::ExternalError(error) => error.source(),
            _ => None,
        }
    }
}

macro_rules! external_from {
    ($($source:ty),*) => {$(
        impl From<$source> for Error {
            fn from(error: $source) -> Error {
                Error::external(error)
            }
        }
    )*};
}

external_from!(std::io::Error, std::net::AddrParseError, std::str::Utf8Error);

#[cfg(feature = "anyhow")]
impl From<anyhow::Error> for Error {
    fn from(error: anyhow::Error) -> Error {
        let Some(inner) = error.downcast_ref::<Error>() else { return Error::external(error) };
        let contexts: Vec<_> = error.chain().take_while(|layer| !layer.is::<Error>()).collect();
        contexts.iter().rev().fold(inner.clone(), |cause, context| Error::WithContext {
            context: context.to_string(),
            cause: Arc::new(cause),
        })
    }
}

/// Turns any error into an [`Error`].
pub trait ExternalError {
    /// See [`Error::external`].
    fn into_lua_err(self) -> Error;
}

impl<E: Into<Box<Foreign>>> ExternalError for E {
    fn into_lua_err(self) -> Error {
        Error::external(self)
    }
}

/// Turns any result into a [`Result`].
pub trait ExternalResult<T> {
    /// See [`Error::external`].
    fn into_lua_err(self) -> Result<T>;
}

impl<T, E: ExternalError> ExternalResult<T> for std::result::Result<T, E> {
    fn into_lua_err(self) -> Result<T> {
        self.map_err(E::into_lua_err)
    }
}

/// Adds a word on what was being done to an error. A second one replaces the first.
pub trait ErrorContext: crate::Sealed {
    /// Wraps the error in [`Error::WithContext`].
    fn context<C: Display>(self, context: C) -> Self;

    /// Like [`context`](Self::context), with a text that is made only if there is an error.
    fn with_context<C: Display>(self, f: impl FnOnce(&Error) -> C) -> Self;
}

impl crate::Sealed for Error {}

impl ErrorContext for Error {
    fn context<C: Display>(self, context: C) -> Error {
        self.with_context(|_| context)
    }

    fn with_context<C: Display>(self, f: impl FnOnce(&Error) -> C) -> Error {
        let context = f(&self).to_string();
        match self {
            Error::WithContext { cause, .. } => Error::WithContext { context, cause },
            cause => Error::WithContext { context, cause: Arc::new(cause) },
        }
    }
}

impl<T> crate::Sealed for Result<T> {}

impl<T> ErrorContext for Result<T> {
    fn context<C: Display>(self, context: C) -> Self {
        self.map_err(|error| error.context(context))
    }

    fn with_context<C: Display>(self, f: impl FnOnce(&Error) -> C) -> Self {
        self.map_err(|error| error.with_context(f))
    }
}
