//! Checks the rules of the tree that the compiler cannot. `cargo test` runs it too.

mod documents;
mod graph;
mod sources;

use std::path::Path;

use crate::Result;

/// Every breach of the rules in the checkout at `root`, one to a line.
pub fn check(root: &Path) -> Result<Vec<String>> {
    Ok([graph::check(root)?, sources::check(root)?, documents::check(root)?].concat())
}
