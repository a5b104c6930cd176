//! What reaches a terminal or a pipe: diagnostics that are only text, and output that may fail.

use std::io::Write;
use std::process::Stdio;

use expect_test::expect;

use crate::command::{binary, nanocaml, with_files};

/// Each command that reads a program's file.
const COMMANDS: &[&str] = &["eval", "run", "check", "test", "derive", "step", "compare", "fmt"];

/// A pipe that nobody reads any more.
fn closed() -> Stdio {
    let (_, writer) = std::io::pipe().unwrap();
    writer.into()
}

#[cfg(unix)]
#[test]
fn control_characters_of_a_program_or_its_name_never_reach_the_terminal() {
    // `anstream` drops escapes from a pipe, so it is told to treat this one as a terminal.
    const ESCAPES: &str = "\u{1b}]0;title\u{7}\u{9b}2J";
    let folder = tempfile::tempdir().unwrap();
    let name = format!("a{ESCAPES}.ncaml");
    let program = format!(
        "(* nanocaml: {ESCAPES} *)\nlet f s = s + 1 (* => \"{ESCAPES}\" *)\n\
         let a = f \"{ESCAPES}\"\nlet b = failwith \"{ESCAPES}\"\nlet c = {ESCAPES}"
    );
    std::fs::write(folder.path().join(&name), program).unwrap();
    let absent = format!("no{name}");
    let runs = COMMANDS.iter().map(|it| vec![*it, &name]);
    for arguments in runs.chain([vec!["fmt", "--check", &name], vec!["eval", &absent]]) {
        let mut command = binary();
        command.args(&arguments).current_dir(&folder);
        let output = command.env("CLICOLOR_FORCE", "1").env_remove("NO_COLOR").output().unwrap();
        let printed = String::from_utf8([output.stdout, output.stderr].concat()).unwrap();
        // Our own colours are all that start this way.
        let rest = printed.replace("\u{1b}[", "").replace('\n', "");
        assert!(!rest.is_empty() && !rest.contains(char::is_control), "{arguments:?}: {printed:?}");
    }
}

#[test]
fn a_closed_pipe_ends_every_command_quietly() {
    let program = "let unused = let u = 1 in 2;;\nprint_endline \"a\"; 1 + 1 (* => 2 *);;\n";
    let readers = COMMANDS.iter().map(|it| vec![*it, "-"]);
    let others = [vec!["eval", "--json", "-"], vec!["repl"], vec!["explain"], vec!["--help"]];
    for arguments in readers.chain(others).chain([vec!["completions", "bash"]]) {
        for closes_stderr in [false, true] {
            let stderr = if closes_stderr { closed() } else { Stdio::piped() };
            let mut command = binary();
            command.args(&arguments).stdin(Stdio::piped()).stdout(closed()).stderr(stderr);
            let mut child = command.spawn().unwrap();
            _ = child.stdin.take().unwrap().write_all(program.as_bytes());
            let output = child.wait_with_output().unwrap();
            assert_eq!(output.status.code(), Some(0), "{arguments:?}: {output:?}");
        }
    }
}

#[test]
fn a_closed_pipe_stops_a_program_that_prints_for_ever() {
    let mut command = binary();
    command.args(["run", "-e", "while true do print_string \"y\" done"]);
    assert_eq!(command.stdout(closed()).status().unwrap().code(), Some(0));
}

#[cfg(target_os = "linux")]
#[test]
fn output_that_cannot_be_written_is_a_failure() {
    for program in ["print_string \"a\"", "while true do print_endline \"a\" done"] {
        let full = std::fs::File::options().write(true).open("/dev/full").unwrap();
        let output = binary().args(["run", "-e", program]).stdout(full).output().unwrap();
        assert_eq!(output.status.code(), Some(2));
        assert!(String::from_utf8_lossy(&output.stderr).contains("cannot write the output"));
    }
}

#[test]
fn a_diagnostic_quotes_places_that_are_far_apart_separately() {
    let program = format!("let f x = x / 0\n{}let a = f 1", "(* between *)\n".repeat(1000));
    expect![[r#"
        error[uncaught-exception]: uncaught exception `Division_by_zero`
            --> a.ml:1:11
             |
           1 | let f x = x / 0
             |           ^^^^^
             |
            ::: a.ml:1002:9
             |
        1002 | let a = f 1
             |         --- in the call `f 1`

    "#]]
    .assert_eq(&with_files(&[("a.ml", program.as_bytes())], &["run", "a.ml"], "").stderr);
}

#[test]
fn a_very_long_line_is_named_and_not_quoted() {
    let program = format!("(* {} *) let f x = x / 0 let a = f 1", "é".repeat(5000));
    expect![[r#"
        error[uncaught-exception]: uncaught exception `Division_by_zero`
        --> -e:1:5018
         = note: at 1:5032: in the call `f 1`

    "#]]
    .assert_eq(&nanocaml(&["run", "-e", &program]).stderr);
}

/// What a shell command shows when util-linux's `script` gives it a terminal.
#[cfg(target_os = "linux")]
fn at_a_terminal(command: &str) -> String {
    let mut script = std::process::Command::new("script");
    script.args(["--quiet", "--command", command, "/dev/null"]);
    script.env("SHELL", "/bin/sh").env("NANOCAML", binary().get_program());
    String::from_utf8(script.output().unwrap().stdout).unwrap()
}

#[cfg(target_os = "linux")]
#[test]
fn only_a_person_sees_a_captured_function_by_its_name() {
    let program = "let f x = x let g y = f y;;";
    let eval = format!(r#""$NANOCAML" eval -e '{program}'"#);
    let repl = format!(r#"echo '{program}' | "$NANOCAML" repl"#);
    for command in [&eval, &repl] {
        let shown = at_a_terminal(command);
        assert!(shown.contains("<<fun y -> f y, {f}>>"), "{command}: {shown}");
    }
    for command in [format!("{eval} | cat"), format!("{repl} | cat"), format!("{eval} --json")] {
        let shown = at_a_terminal(&command);
        assert!(shown.contains("{f = <<fun x -> x, {}>>}"), "{command}: {shown}");
    }
}
