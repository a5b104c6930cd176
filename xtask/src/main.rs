//! The project's chores, run as `cargo xtask …`.

mod bench;
mod blame;
mod build;
mod client;
mod dist;
mod editors;
mod files;
mod indentation;
mod install;
mod latex;
mod limits;
mod oracle;
mod recovery;
mod soak;
mod vsix;

use std::path::{Path, PathBuf};

use clap::Parser;
use xshell::Shell;

#[derive(Parser)]
#[command(name = "cargo xtask")]
enum Task {
    /// Build the release binary and print its path
    Build,
    /// Install the server, and the support for VS Code and Neovim if they are found
    Install(build::Arguments),
    /// Build this platform's archive and `.vsix` in target/dist
    Dist(build::Arguments),
    /// Test the plugin in real Neovim and the `.vsix` in real VS Code, installing both under target/
    TestEditors(editors::Arguments),
    /// Compile derivations in every notation with `pdflatex`
    CheckLatex,
    /// Compare values, types, output and acceptance with the installed `ocaml`
    Oracle(oracle::Arguments),
    /// Format files, type them again without indentation, and count the lines that get it back
    Indentation(indentation::Arguments),
    /// Count how often a type error is placed where a student went on to change the program
    Blame(blame::Arguments),
    /// Count the syntax errors that beginners' phrases get, by whether OCaml parses them
    Recovery(recovery::Arguments),
    /// Measure the server's latency and the interpreter's speed against OCaml's
    Bench(bench::Arguments),
    /// Try extreme programs through every command and request, under a memory cap
    Limits(limits::Arguments),
    /// Send a server random traffic, and check that it stays whole
    Soak(soak::Arguments),
    /// Retake the screenshots in docs/images
    Screenshots(editors::Screenshots),
}

fn main() -> anyhow::Result<()> {
    let task = Task::parse();
    let shell = Shell::new()?;
    shell.change_dir(project_root());
    match task {
        Task::Bench(arguments) => bench::bench(&shell, arguments)?,
        Task::Blame(arguments) => blame::measure(&shell, arguments)?,
        Task::Indentation(arguments) => indentation::measure(&shell, arguments)?,
        Task::Limits(arguments) => limits::limits(&shell, arguments)?,
        Task::Recovery(arguments) => recovery::measure(&shell, arguments)?,
        Task::Soak(arguments) => soak::soak(&shell, arguments)?,
        Task::Build => println!("{}", build::nanocaml(&shell, build::Profile::Release)?.display()),
        Task::Install(arguments) => install::install(&shell, arguments.profile)?,
        Task::Dist(arguments) => dist::dist(&shell, arguments.profile)?,
        Task::CheckLatex => latex::check(&shell)?,
        Task::Oracle(arguments) => oracle::oracle(&shell, arguments)?,
        Task::TestEditors(arguments) => editors::test(&shell, arguments)?,
        Task::Screenshots(arguments) => editors::screenshots(&shell, arguments)?,
    }
    Ok(())
}

fn project_root() -> PathBuf {
    let xtask = Path::new(env!("CARGO_MANIFEST_DIR"));
    xtask.parent().unwrap_or(xtask).to_owned()
}
