//! The crate graph: a crate uses only crates that come before it.

use std::fs;
use std::path::Path;

use toml::{Table, Value};

use crate::Result;

/// Every crate, from the bottom of the graph to the top.
pub(super) const CRATES: [&str; 11] = [
    "lua-number",
    "lua-lexer",
    "lua-bytecode",
    "lua-compiler",
    "lua-object",
    "lua-meta",
    "lua-vm",
    "lua-stdlib",
    "lua-embed",
    "perilune",
    "perilune-cli",
];

/// Crates whose purpose is to build or link C.
const C_BUILDERS: [&str; 4] = ["cc", "cmake", "bindgen", "pkg-config"];

pub(super) fn check(root: &Path) -> Result<Vec<String>> {
    let mut problems = Vec::new();
    for entry in fs::read_dir(root.join("crates"))? {
        let directory = entry?.path();
        let name = directory.file_name().unwrap_or_default().to_string_lossy();
        let Some(rank) = CRATES.iter().position(|known| *known == name) else {
            problems.push(format!("crates/{name}: not in the crate graph"));
            continue;
        };
        for file in ["README.md", "LICENSE"].iter().filter(|file| !directory.join(file).exists()) {
            problems.push(format!("crates/{name}: has no {file}"));
        }
        let manifest: Table = fs::read_to_string(directory.join("Cargo.toml"))?.parse()?;
        let breaches = check_manifest(&manifest, rank);
        problems.extend(breaches.iter().map(|text| format!("crates/{name}/Cargo.toml: {text}")));
    }
    problems.sort();
    Ok(problems)
}

fn check_manifest(manifest: &Table, rank: usize) -> Vec<String> {
    let is_later = |name: &str| name == "xtask" || CRATES[rank..].contains(&name);
    let mut problems = Vec::new();
    for section in ["dependencies", "build-dependencies"] {
        for (name, _) in dependencies(manifest, section) {
            if is_later(name) {
                problems.push(format!("depends on {name}, which comes later in the crate graph"));
            } else if C_BUILDERS.contains(&name) {
                problems.push(format!("depends on {name}, but no C goes into the product"));
            }
        }
    }
    for (name, details) in dependencies(manifest, "dev-dependencies") {
        // Packaging drops a dev-dependency without a version; with one, it would make a cycle.
        if is_later(name) && (details.get("path").is_none() || details.get("version").is_some()) {
            problems.push(format!("its dev-dependency on {name} must have a path and no version"));
        }
    }
    problems
}

/// The entries of `section` for every target, under their real package names.
fn dependencies<'a>(manifest: &'a Table, section: &str) -> Vec<(&'a str, &'a Value)> {
    let targets = manifest.get("target").and_then(Value::as_table).into_iter().flatten();
    let sections = targets.map(|(_, target)| target.get(section)).chain([manifest.get(section)]);
    sections
        .filter_map(|section| section?.as_table())
        .flatten()
        .map(|(key, entry)| (entry.get("package").and_then(Value::as_str).unwrap_or(key), entry))
        .collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn problems_of_lua_meta(manifest: &str) -> usize {
        let rank = CRATES.iter().position(|&name| name == "lua-meta").unwrap();
        check_manifest(&manifest.parse().unwrap(), rank).len()
    }

    #[test]
    fn only_earlier_crates_may_be_used() {
        for (manifest, problems) in [
            ("[dependencies]\nlua-object.workspace = true\nmemchr = '2'", 0),
            ("[dependencies]\nlua-vm.workspace = true", 1),
            ("[target.'cfg(unix)'.dependencies]\nvm = { package = 'lua-vm', path = '..' }", 1),
            ("[build-dependencies]\ncc = '1'", 1),
            ("[dev-dependencies]\nlua-vm = { path = '../lua-vm' }", 0),
            ("[dev-dependencies]\nlua-vm.workspace = true", 1),
        ] {
            assert_eq!(problems_of_lua_meta(manifest), problems, "{manifest}");
        }
    }
}
