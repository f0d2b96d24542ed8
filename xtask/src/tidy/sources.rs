//! Rules for Rust files: which of them may use `unsafe`, and how long they may be.

use std::fs;
use std::path::Path;

use super::graph::CRATES;
use crate::{Result, workspace};

/// The only folders and files that may use `unsafe`.
const UNSAFE_ALLOWED: &[&str] = &[
    // The heap: tagged values, raw objects and the collector.
    "crates/lua-object/src/",
    // The instruction handlers, and the frames that they work on.
    "crates/lua-vm/src/",
    // The conversions between branded values and the raw ones that the lookups share with the VM.
    "crates/lua-meta/src/lib.rs",
    "crates/lua-meta/src/metamethods.rs",
    // Re-entry into a state, and the lock that makes it `Send`.
    "crates/lua-embed/src/state/shared.rs",
    // The bytes of a string that a handle keeps alive.
    "crates/lua-embed/src/string/borrowed.rs",
    // The Rust value of a userdata, whose type and lifetime are erased.
    "crates/lua-embed/src/userdata/payload.rs",
    // Callbacks and data that are lent for less than `'static`.
    "crates/lua-embed/src/scope.rs",
    // The entry point, and signal dispositions for Ctrl-C and for a closed pipe.
    "crates/perilune-cli/src/bin/perilune/signals.rs",
];

const LONGEST_FILE: usize = 700;

pub(super) fn check(root: &Path) -> Result<Vec<String>> {
    let mut problems = Vec::new();
    for allowed in UNSAFE_ALLOWED.iter().filter(|allowed| !root.join(allowed).exists()) {
        problems.push(format!("{allowed}: is listed as using unsafe, but does not exist"));
    }
    for path in workspace::files_under(root, "rs")? {
        let name = workspace::relative_name(&path, root);
        let text = fs::read_to_string(&path)?;
        if text.lines().count() > LONGEST_FILE {
            problems.push(format!("{name}: is longer than {LONGEST_FILE} lines"));
        }
        if !UNSAFE_ALLOWED.iter().any(|allowed| name.starts_with(allowed))
            && let Some(index) = text.lines().position(uses_unsafe)
        {
            problems.push(format!("{name}:{}: uses unsafe, but is not listed for it", index + 1));
        }
    }
    for name in CRATES {
        let source = format!("crates/{name}/src/");
        if !UNSAFE_ALLOWED.iter().any(|allowed| allowed.starts_with(&source))
            && !fs::read_to_string(root.join(&source).join("lib.rs"))
                .is_ok_and(|text| text.contains("#![forbid(unsafe_code)]"))
        {
            problems.push(format!("{source}lib.rs: does not forbid unsafe code"));
        }
    }
    Ok(problems)
}

/// The workspace denies `unsafe_code`, so unsafe code cannot compile without lifting that lint.
/// Looking for both the keyword and the lifting leaves no way round.
fn uses_unsafe(line: &str) -> bool {
    let outside_strings: String = line.replace("\\\"", "").split('"').step_by(2).collect();
    let code = outside_strings.split("//").next().unwrap_or_default();
    let words: Vec<_> = code
        .split(|character: char| !character.is_alphanumeric() && character != '_')
        .filter(|word| !word.is_empty())
        .collect();
    let has = |word| words.contains(&word);
    let lifts_lint = has("unsafe_code") && !has("forbid") && !has("deny");
    let keyword = ["{", "fn ", "impl", "trait ", "extern "]
        .iter()
        .any(|follower| code.split("unsafe ").skip(1).any(|rest| rest.starts_with(follower)));
    lifts_lint || (has("unsafe") && keyword)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn unsafe_is_found_in_code_only() {
        for line in ["let x = unsafe { *p };", "pub unsafe fn f()", "#![allow(unsafe_code)]"] {
            assert!(uses_unsafe(line), "{line}");
        }
        for line in
            ["// unsafe { }", "f(\"unsafe fn \")", "#![forbid(unsafe_code)]", "unsafe_new()"]
        {
            assert!(!uses_unsafe(line), "{line}");
        }
    }
}
