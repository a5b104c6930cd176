//! The project's chores, run as `cargo xtask …`.

mod build;

use std::path::{Path, PathBuf};

use clap::Parser;
use xshell::Shell;

#[derive(Parser)]
#[command(name = "cargo xtask")]
enum Task {
    /// Build the release binary and print its path
    Build,
}

fn main() -> anyhow::Result<()> {
    let task = Task::parse();
    let shell = Shell::new()?;
    shell.change_dir(project_root());
    match task {
        Task::Build => println!("{}", build::nanocaml(&shell, build::Profile::Release)?.display()),
    }
    Ok(())
}

fn project_root() -> PathBuf {
    let xtask = Path::new(env!("CARGO_MANIFEST_DIR"));
    xtask.parent().unwrap_or(xtask).to_owned()
}
