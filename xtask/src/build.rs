//! Building the `nanocaml` binary for the other tasks.

use std::path::PathBuf;

use xshell::{Shell, cmd};

#[derive(clap::Args)]
pub struct Arguments {
    /// How to build the server
    #[arg(long, value_enum, default_value = "release")]
    pub profile: Profile,
}

#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
pub enum Profile {
    Debug,
    Release,
}

/// Returns the binary's path.
pub fn nanocaml(shell: &Shell, profile: Profile) -> anyhow::Result<PathBuf> {
    let (flag, folder) = match profile {
        Profile::Debug => (None, "debug"),
        Profile::Release => (Some("--release"), "release"),
    };
    cmd!(shell, "cargo build --locked --package nanocaml {flag...}").run()?;
    Ok(target_folder(shell).join(folder).join(binary_name()))
}

pub fn binary_name() -> String {
    format!("nanocaml{}", std::env::consts::EXE_SUFFIX)
}

pub fn target_folder(shell: &Shell) -> PathBuf {
    shell.current_dir().join(shell.var_os("CARGO_TARGET_DIR").unwrap_or_else(|| "target".into()))
}
