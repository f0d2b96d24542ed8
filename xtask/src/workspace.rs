//! Where things are: the checkout, its build products and Debian's Lua libraries.

use std::env;
use std::path::{self, Path, PathBuf};
use std::process::Command;

use walkdir::WalkDir;

use crate::Result;

/// Where Debian installs the pure-Lua libraries that work at every level.
pub const DEBIAN_MODULES: &str = "/usr/share/lua/5.1";

/// The top of the checkout.
pub fn root() -> PathBuf {
    let mut directory = PathBuf::from(env!("CARGO_MANIFEST_DIR"));
    directory.pop();
    directory
}

/// The directories of Debian's `lua-penlight`, `lua-check` and `luarocks`.
pub fn debian_libraries() -> Vec<PathBuf> {
    ["pl", "luacheck", "luarocks"].map(|name| Path::new(DEBIAN_MODULES).join(name)).into()
}

/// The directory that Cargo builds into.
pub fn target_directory() -> Result<PathBuf> {
    Ok(env::var_os("CARGO_TARGET_DIR").map_or_else(|| Ok(root().join("target")), path::absolute)?)
}

/// Runs a plain `cargo build --release` and returns the path of `perilune`.
pub fn build_release() -> Result<PathBuf> {
    build_release_of(&root(), &target_directory()?, "perilune")
}

/// Makes a release build of the project in `directory` and returns the path of its `program`.
pub fn build_release_of(directory: &Path, target: &Path, program: &str) -> Result<PathBuf> {
    succeed(cargo(target).args(["build", "--release"]).current_dir(directory))?;
    Ok(target.join("release").join(executable_name(program)))
}

/// Runs a plain `cargo build` and returns the path of `perilune`.
pub fn build_debug() -> Result<PathBuf> {
    let target = target_directory()?;
    succeed(cargo(&target).arg("build"))?;
    Ok(target.join("debug").join(executable_name("perilune")))
}

/// Cargo, at the top of the checkout, building into `target`.
pub(crate) fn cargo(target: &Path) -> Command {
    let mut command = Command::new(env::var_os("CARGO").unwrap_or_else(|| "cargo".into()));
    command.env("CARGO_TARGET_DIR", target).current_dir(root());
    command
}

/// Runs a command with its output on the terminal, and fails if it does.
pub(crate) fn succeed(command: &mut Command) -> Result<()> {
    if command.status()?.success() { Ok(()) } else { Err(format!("{command:?} failed").into()) }
}

/// The `perilunec` that was built together with this `perilune`.
pub fn compiler_beside(interpreter: &Path) -> PathBuf {
    interpreter.with_file_name(executable_name("perilunec"))
}

pub(crate) fn executable_name(program: &str) -> String {
    format!("{program}{}", env::consts::EXE_SUFFIX)
}

/// Every file under `directory` with this extension, in order of name, outside hidden folders and
/// build products.
pub fn files_under(directory: &Path, extension: &str) -> Result<Vec<PathBuf>> {
    let walk = WalkDir::new(directory).follow_links(true).sort_by_file_name().into_iter();
    let mut files = Vec::new();
    for entry in walk.filter_entry(|entry| {
        let name = entry.file_name().to_string_lossy();
        entry.depth() == 0 || !(name.starts_with('.') || name == "target")
    }) {
        let entry = entry?;
        if entry.file_type().is_file() && entry.path().extension() == Some(extension.as_ref()) {
            files.push(entry.into_path());
        }
    }
    Ok(files)
}

/// `path` as seen from `base`, with forward slashes on every platform.
pub fn relative_name(path: &Path, base: &Path) -> String {
    path.strip_prefix(base).unwrap_or(path).to_string_lossy().replace('\\', "/")
}
