//! Tests that drive the real binary. They share one test program, which links once.

#![allow(clippy::unwrap_used)]

mod cases;
mod client;
mod command;
mod command_line;
mod expected_results;
mod explain;
mod fmt;
mod memory;
mod protocol;
mod repl;
mod saved_files;
mod terminal;
