//! The embedding API, as a host uses it.

mod conversions;
mod debug;
mod errors;
mod functions;
mod lifetimes;
mod pausing;
mod sandbox;
mod scope;
#[cfg(feature = "send")]
mod send;
#[cfg(feature = "serde")]
mod serialization;
mod state;
mod tables;
#[cfg(feature = "async")]
mod tasks;
mod userdata;

use std::sync::Arc;

use lua_embed::{Error, FromLuaMulti, Lua, UserData};

/// Fails unless a value matches a pattern, and shows the value if it does not.
#[macro_export]
macro_rules! assert_matches {
    ($value:expr, $pattern:pat $(if $guard:expr)?) => {
        match $value {
            $pattern $(if $guard)? => {}
            other => panic!("{other:?} does not match {}", stringify!($pattern)),
        }
    };
}

#[track_caller]
fn eval<R: FromLuaMulti>(lua: &Lua, source: &str) -> R {
    match lua.load(source).set_name("=test").eval() {
        Ok(values) => values,
        Err(error) => panic!("{source}: {error}"),
    }
}

#[track_caller]
fn run(lua: &Lua, source: &str) {
    eval(lua, source)
}

#[track_caller]
fn failure(lua: &Lua, source: &str) -> Error {
    lua.load(source).set_name("=test").exec().expect_err(source)
}

/// The first line of the error's text.
#[track_caller]
fn complaint(lua: &Lua, source: &str) -> String {
    failure(lua, source).to_string().lines().next().unwrap().to_owned()
}

fn root_cause(error: &Error) -> &Error {
    error.parent().map_or(error, root_cause)
}

/// Shows whether its clones have been dropped.
#[derive(Clone, Debug, Default)]
struct Witness(Arc<()>);

impl Witness {
    fn clones(&self) -> usize {
        Arc::strong_count(&self.0) - 1
    }
}

impl UserData for Witness {}
