//! Checks of the tree itself, so that `cargo test` keeps it tidy.

use xtask::conformance::{Runner, Script};
use xtask::{tidy, workspace};

#[test]
fn the_tree_is_tidy() {
    let problems = tidy::check(&workspace::root()).unwrap();
    assert!(problems.is_empty(), "\n{}", problems.join("\n"));
}

#[test]
fn every_conformance_script_is_well_formed() {
    let scripts = Script::load_all(&Runner::default().directory).unwrap();
    assert!(!scripts.is_empty());
}
