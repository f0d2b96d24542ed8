//! The paths that Markdown files name must exist.
//!
//! A path is the target of a relative link, or any word that begins with a top-level folder. It may
//! be relative to the document or to the top of the checkout.

use std::fs;
use std::path::Path;

use crate::{Result, workspace};

const FOLDERS: [&str; 7] = ["crates/", "docs/", "tests/", "benches/", "xtask/", ".ci/", ".cargo/"];

pub(super) fn check(root: &Path) -> Result<Vec<String>> {
    let mut problems = Vec::new();
    for document in workspace::files_under(root, "md")? {
        let name = workspace::relative_name(&document, root);
        let folder = document.parent().unwrap_or(root);
        let mut in_code = false;
        for (number, line) in (1..).zip(fs::read_to_string(&document)?.lines()) {
            in_code ^= line.trim_start().starts_with("```");
            let links = if in_code { Vec::new() } else { link_targets(line) };
            let broken = links.into_iter().filter(|target| !folder.join(target).exists());
            let gone = named_paths(line)
                .filter(|path| !root.join(path).exists() && !folder.join(path).exists());
            let mut missing: Vec<_> = broken.chain(gone).collect();
            missing.dedup();
            problems
                .extend(missing.iter().map(|path| format!("{name}:{number}: there is no {path}")));
        }
    }
    Ok(problems)
}

fn link_targets(line: &str) -> Vec<&str> {
    let outside_code = line.split('`').step_by(2);
    outside_code
        .flat_map(|text| text.split("](").skip(1))
        .filter_map(|rest| rest.split([')', '#', ' ']).next())
        .filter(|target| !target.is_empty() && !target.contains(':'))
        .collect()
}

/// Words with wildcards or placeholders stand for many paths, and are not checked.
fn named_paths(line: &str) -> impl Iterator<Item = &str> {
    line.split(|character: char| character.is_whitespace() || "`\"'()[],;:#|".contains(character))
        .filter(|word| FOLDERS.iter().any(|folder| word.starts_with(folder)))
        .filter(|word| !word.contains(['*', '<', '{', '?', '$', '…']) && !word.contains("..."))
        .map(|word| word.trim_end_matches('.'))
}

#[cfg(test)]
mod tests {
    use pretty_assertions::assert_eq;

    use super::*;

    #[test]
    fn paths_and_links_are_found() {
        let line = "See [it](limits.md#depth), [Lua](https://lua.org), `t[1](x)`, `crates/*/src`, \
                    `tests/limits/` and docs/testing.md.";
        assert_eq!(link_targets(line), ["limits.md"]);
        assert_eq!(named_paths(line).collect::<Vec<_>>(), ["tests/limits/", "docs/testing.md"]);
    }
}
