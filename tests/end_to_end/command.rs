//! Running `nanocaml` as a user would.

use std::io::Write;
use std::path::Path;
use std::process::{Command, Stdio};

use serde_json::Value;

pub struct Finished {
    pub status: i32,
    pub stdout: String,
    pub stderr: String,
}

impl Finished {
    pub fn json_lines(&self) -> Vec<Value> {
        self.stdout.lines().map(|line| serde_json::from_str(line).unwrap()).collect()
    }

    /// Everything that it did, for a snapshot.
    pub fn transcript(&self) -> String {
        format!("{}--- stderr\n{}--- status {}\n", self.stdout, self.stderr, self.status)
    }
}

pub fn binary() -> Command {
    Command::new(env!("CARGO_BIN_EXE_nanocaml"))
}

/// Runs in the project's root.
pub fn nanocaml(arguments: &[&str]) -> Finished {
    run_in(Path::new(env!("CARGO_MANIFEST_DIR")), arguments, "")
}

/// Runs in a new folder that holds `files`.
pub fn with_files(files: &[(&str, &[u8])], arguments: &[&str], stdin: &str) -> Finished {
    let folder = tempfile::tempdir().unwrap();
    for (name, contents) in files {
        let path = folder.path().join(name);
        std::fs::create_dir_all(path.parent().unwrap()).unwrap();
        std::fs::write(path, contents).unwrap();
    }
    run_in(folder.path(), arguments, stdin)
}

pub fn run_in(folder: &Path, arguments: &[&str], stdin: &str) -> Finished {
    let mut command = binary();
    command.args(arguments).current_dir(folder).env_remove("CLICOLOR_FORCE");
    let mut child = command
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    // A command that does not read its input may already have ended.
    _ = child.stdin.take().unwrap().write_all(stdin.as_bytes());
    let output = child.wait_with_output().unwrap();
    let text = |bytes: &[u8]| String::from_utf8_lossy(bytes).into_owned();
    Finished {
        status: output.status.code().unwrap(),
        stdout: text(&output.stdout),
        stderr: text(&output.stderr),
    }
}
