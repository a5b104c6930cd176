//! Tests that drive the real binary. They share one test program, which links once.

#![allow(clippy::unwrap_used)]

mod cases;
mod command;
mod command_line;
