//! Decides whether instruction handlers may chain by sibling calls.
//!
//! Rust does not promise such calls. They are made reliably when the optimiser runs in earnest, on
//! targets that pass six arguments in registers. Every other build drives the handlers from a loop.

use std::env;

fn main() {
    println!("cargo::rustc-check-cfg=cfg(sibling_calls)");
    println!("cargo::rerun-if-changed=build.rs");
    let is =
        |name: &str, values: &[&str]| env::var(name).is_ok_and(|value| values.contains(&&*value));
    let is_set = |name: &str| env::var_os(name).is_some();
    let target_fits = is("CARGO_CFG_TARGET_ARCH", &["aarch64"])
        || (is("CARGO_CFG_TARGET_ARCH", &["x86_64"]) && is_set("CARGO_CFG_UNIX"));
    let is_instrumented = is_set("CARGO_CFG_DEBUG_ASSERTIONS")
        || is_set("CARGO_CFG_MIRI")
        || env::var("CARGO_ENCODED_RUSTFLAGS").is_ok_and(|flags| {
            ["sanitizer", "instrument-", "opt-level=0", "opt-level=1"]
                .iter()
                .any(|flag| flags.contains(flag))
        });
    if target_fits && is("OPT_LEVEL", &["2", "3", "s"]) && !is_instrumented {
        println!("cargo::rustc-cfg=sibling_calls");
    }
}
