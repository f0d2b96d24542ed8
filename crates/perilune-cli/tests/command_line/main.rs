//! Runs the `perilune` program as people do: from a shell, through pipes, and on a terminal.

#![cfg(unix)]
#![forbid(unsafe_code)]

mod explanations;
mod files;
mod flags;
mod limits;
mod profiler;
mod repl;
mod streams;
mod support;
mod terminal;
