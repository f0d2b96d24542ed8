//! The project's own tasks, run as `cargo xtask TASK`.
//!
//! This is a library as well as a program so that `cargo test` runs the conformance scripts and the
//! tidy check with the very code that the command line uses. Every interpreter is a child process:
//! the tasks treat Perilune and its peers alike, and a crash fails one script only.

#![forbid(unsafe_code)]

pub mod chunks;
pub mod compare;
pub mod conformance;
pub mod differential;
pub mod fuzz;
pub mod process;
pub mod strain;
pub mod tidy;
pub mod workspace;

pub use lua_number::Level;

/// The result of a task. An error means that the task could not run, not that a check failed.
pub type Result<T> = std::result::Result<T, Box<dyn std::error::Error + Send + Sync>>;

/// The levels in the order in which results are shown: the default level first.
pub const LEVELS: [Level; 2] = [Level::Lua54, Level::Lua53];

/// The level that `name` stands for.
pub fn parse_level(name: &str) -> Result<Level> {
    let known = Level::from_name(name);
    Ok(known.ok_or_else(|| format!("unknown level '{name}': expected 5.3 or 5.4"))?)
}

/// Name filters from the command line. With none, everything is selected.
#[derive(Clone, Debug, Default)]
pub struct Filter(pub Vec<String>);

impl Filter {
    /// Whether `name` contains any of the filters.
    pub fn selects(&self, name: &str) -> bool {
        self.0.is_empty() || self.0.iter().any(|part| name.contains(part))
    }
}
