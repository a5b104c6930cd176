//! The `nanocaml` command.

mod allocator;
mod batch;
mod check;
mod compare;
mod decode;
mod derive;
mod eval;
mod explain;
mod fmt;
mod input;
mod inquire;
mod output;
mod printer;
mod repl;
mod report;
mod run;
mod step;
mod test;

use std::io::{ErrorKind, Write};
use std::process::ExitCode;

use clap::{CommandFactory, Parser, Subcommand};

/// Shows what a program in the core of OCaml means: its values, its closures and its scopes.
#[derive(Parser)]
#[command(name = "nanocaml", version)]
struct Cli {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    /// Print the result of each phrase, as a toplevel does
    Eval(eval::Arguments),
    /// Run a program and print only what it prints
    Run(run::Arguments),
    /// Print the proof tree of the last phrase, with each rule named
    Derive(derive::Arguments),
    /// Print each term in the reduction of the last phrase
    Step(step::Arguments),
    /// Run a program under each scope, strategy and order, and say where they differ
    Compare(compare::Arguments),
    /// Report the errors and warnings in files and folders, without running them
    Check(check::Arguments),
    /// Format files in place, in OCaml's usual style
    Fmt(fmt::Arguments),
    /// Type phrases and see their results, one at a time
    Repl(repl::Arguments),
    /// Explain a diagnostic's code, with an example and its fix
    Explain(explain::Arguments),
    /// Run files and check the results that their comments expect
    Test(test::Arguments),
    /// Serve the Language Server Protocol on standard input and output
    Lsp {
        /// Accepted because editors pass it; there is no other transport
        #[arg(long)]
        stdio: bool,
        /// End when this process, the editor's, does
        #[arg(long = "clientProcessId", value_name = "PID", allow_negative_numbers = true)]
        client_process_id: Option<i64>,
    },
    /// Print the script that completes this command in a shell
    Completions { shell: clap_complete::Shell },
}

/// How a command that did its job ends.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Verdict {
    Fine,
    ProgramHasErrors,
    Unusable,
    /// The program called `exit` with this status.
    Exited(u8),
}

impl From<Verdict> for ExitCode {
    fn from(verdict: Verdict) -> ExitCode {
        ExitCode::from(match verdict {
            Verdict::Fine => 0,
            Verdict::ProgramHasErrors => 1,
            Verdict::Unusable => 2,
            Verdict::Exited(status) => status,
        })
    }
}

/// Why a command could not do its job.
enum Trouble {
    /// Bad usage, or a file that cannot be read.
    Usage(String),
    Output(std::io::Error),
}

impl From<std::io::Error> for Trouble {
    fn from(error: std::io::Error) -> Trouble {
        Trouble::Output(error)
    }
}

fn main() -> ExitCode {
    let command = Cli::parse().command;
    let thread = std::thread::Builder::new().stack_size(syntax::THREAD_STACK_SIZE);
    match thread.spawn(|| execute(command)).map(|thread| thread.join()) {
        Ok(Ok(code)) => code,
        Ok(Err(panic)) => std::panic::resume_unwind(panic),
        Err(error) => fail(&format!("cannot start a thread: {error}")),
    }
}

fn execute(command: Command) -> ExitCode {
    let result = match command {
        Command::Eval(arguments) => eval::eval(arguments),
        Command::Run(arguments) => run::run(arguments),
        Command::Derive(arguments) => derive::derive(arguments),
        Command::Step(arguments) => step::step(arguments),
        Command::Compare(arguments) => compare::compare(arguments),
        Command::Check(arguments) => check::check(arguments),
        Command::Fmt(arguments) => fmt::fmt(arguments),
        Command::Repl(arguments) => repl::repl(arguments),
        Command::Explain(arguments) => explain::explain(arguments),
        Command::Test(arguments) => test::test(arguments),
        Command::Lsp { stdio: _, client_process_id } => return lsp::serve(client_process_id),
        Command::Completions { shell } => completions(shell),
    };
    match result {
        Ok(verdict) => ExitCode::from(verdict),
        // The reader has all that it wanted, as after `| head`.
        Err(Trouble::Output(error)) if error.kind() == ErrorKind::BrokenPipe => ExitCode::SUCCESS,
        Err(Trouble::Output(error)) => fail(&format!("cannot write the output: {error}")),
        Err(Trouble::Usage(message)) => fail(&message),
    }
}

fn completions(shell: clap_complete::Shell) -> Result<Verdict, Trouble> {
    // `generate` panics if a write fails.
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Cli::command(), "nanocaml", &mut script);
    std::io::stdout().write_all(&script)?;
    Ok(Verdict::Fine)
}

fn fail(message: &str) -> ExitCode {
    report::trouble(message);
    ExitCode::from(Verdict::Unusable)
}
