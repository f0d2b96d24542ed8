//! Times a user's program that depends on the `perilune` crate against our own binary.
//!
//! The host is a project of its own, outside the workspace, so that it gets Cargo's default release
//! profile and none of ours.

use std::fs;
use std::num::NonZeroUsize;

use super::program::{Group, Program};
use super::{Contender, Figure, Row, geometric_mean, measure};
use crate::process::Invocation;
use crate::{Result, workspace};

const HOST: &str = r#"
fn main() {
    let script = std::env::args().nth(1).expect("a script");
    let source = std::fs::read_to_string(script).expect("a readable script");
    perilune::Lua::new().load(source).exec().expect("a working script");
}
"#;

/// The host's time as a share of `ours`, as a geometric mean over `benches/programs`.
pub(super) fn time_ratio(ours: &Contender, rounds: NonZeroUsize) -> Result<f64> {
    let contenders = [build_host()?, ours.clone()];
    let mut ratios = Vec::new();
    for program in Program::load_all()?.into_iter().filter(|each| each.group == Group::Programs) {
        let samples = measure(&program, &contenders, rounds)?;
        ratios.extend(Row { program, samples }.ratio(Figure::Time, 0, 1));
    }
    Ok(geometric_mean(ratios.into_iter()).ok_or("there are no programs")?)
}

fn build_host() -> Result<Contender> {
    let root = workspace::root();
    let project = workspace::target_directory()?.join("facade-host");
    let manifest = format!(
        "[package]\nname = \"host\"\nedition = \"2024\"\n\n[workspace]\n\n\
         [dependencies]\nperilune = {{ path = '{}' }}\n",
        root.join("crates/perilune").display(),
    );
    fs::create_dir_all(project.join("src"))?;
    fs::write(project.join("Cargo.toml"), manifest)?;
    fs::write(project.join("src/main.rs"), HOST)?;
    fs::copy(root.join("Cargo.lock"), project.join("Cargo.lock"))?;
    let host = workspace::build_release_of(&project, &project.join("target"), "host")?;
    Ok(Contender { name: "the host".to_owned(), invocation: Invocation::new(host) })
}
