//! Reads the files of ucsd-progsys/nate. Each holds an ill-typed program, and then comments with
//! the student's next well-typed version and the spans that changed between the two.

use std::path::Path;

use anyhow::Context;

/// A start and an end, in bytes.
pub type Span = (usize, usize);

pub struct Program {
    pub broken: String,
    pub fixed: String,
    pub changed: Vec<Span>,
}

/// In the order of their names.
pub fn read_folder(folder: &Path) -> anyhow::Result<Vec<Program>> {
    let mut paths = Vec::new();
    for entry in std::fs::read_dir(folder).with_context(|| folder.display().to_string())? {
        let path = entry?.path();
        if path.extension().is_some_and(|it| it == "ml") {
            paths.push(path);
        }
    }
    paths.sort();
    let read = |path: &std::path::PathBuf| {
        parse(&std::fs::read_to_string(path)?)
            .with_context(|| format!("{} lacks its fix or its changed spans", path.display()))
    };
    paths.iter().map(read).collect()
}

fn parse(text: &str) -> Option<Program> {
    let (broken, rest) = text.split_once("(* fix")?;
    let (fixed, rest) = rest.split_once("(* changed spans")?;
    let (spans, _) = rest.split_once("*)")?;
    let span = |line| match numbers(line)[..] {
        [first, from, last, to] => offset(broken, (first, from)).zip(offset(broken, (last, to))),
        _ => None,
    };
    Some(Program {
        broken: broken.to_owned(),
        fixed: fixed.trim_end().strip_suffix("*)")?.to_owned(),
        changed: spans.lines().filter_map(span).collect(),
    })
}

pub fn numbers(text: &str) -> Vec<usize> {
    text.split(|it: char| !it.is_ascii_digit()).filter_map(|it| it.parse().ok()).collect()
}

/// Lines count from 1, and columns from 0.
pub fn offset(text: &str, (line, column): (usize, usize)) -> Option<usize> {
    let before = text.split_inclusive('\n').take(line.checked_sub(1)?);
    Some(before.map(str::len).sum::<usize>() + column)
}

#[test]
fn a_file_has_two_versions_and_the_changed_spans() {
    let text = "\nlet a = 1 + true\n(* fix\nlet a = 2\n*)\n\n(* changed spans\n(2,12)-(2,16)\n*)";
    let program = parse(text).unwrap();
    let changed: Vec<_> = program.changed.iter().map(|it| &program.broken[it.0..it.1]).collect();
    assert_eq!(changed, ["true"]);
    assert_eq!(program.fixed.trim(), "let a = 2");
    assert!(parse("let a = 1").is_none());
}
