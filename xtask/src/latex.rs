//! Compiles derivations, steps and comparisons with `pdflatex`, and reads the PDFs back.

use anyhow::ensure;
use xshell::{Shell, cmd};

use crate::build::{self, Profile};

const FACT: &str = "let rec fact n = if n = 0 then 1 else n * fact (n - 1) in fact 3";
const STATE: &str = "let a = ref 0 in let b = ref [1] in a := !a + 1; 1 / 0";
const AWKWARD_STRING: &str = r##""\\ { } % _ $ # & ^ ~ <script>""##;

/// Leaves the PDFs in `target/latex`.
pub fn check(shell: &Shell) -> anyhow::Result<()> {
    let nanocaml = build::nanocaml(shell, Profile::Debug)?;
    let folder = shell.create_dir(build::target_folder(shell).join("latex"))?;
    let _inside = shell.push_dir(&folder);
    let awkward = format!("let a_b' = {AWKWARD_STRING} in (a_b', \"é😀\")");
    let notations = ["plain", "nano", "cs421", "core", "cs6848"].map(|it| ("derive", it));
    for (command, notation) in
        notations.into_iter().chain([("step", "plain"), ("compare", "plain")])
    {
        for (name, program, expected) in [
            ("fact", FACT, if command == "compare" { "All of them agree" } else { "fact" }),
            ("state", STATE, if command == "derive" { "raised here" } else { "Division_by_zero" }),
            ("text", &awkward, AWKWARD_STRING),
        ] {
            let stem = format!("{command}-{name}-{notation}");
            let writing = cmd!(
                shell,
                "{nanocaml} {command} --format latex --notation {notation} -e {program}"
            );
            shell.write_file(
                format!("{stem}.tex"),
                writing.ignore_status().ignore_stderr().read()?,
            )?;
            let log = cmd!(shell, "pdflatex -interaction=nonstopmode -halt-on-error {stem}.tex")
                .ignore_status()
                .read()?;
            ensure!(
                log.contains("Output written") && !log.contains("Overfull"),
                "{stem}.tex does not compile and fit:\n{log}"
            );
            let text = cmd!(shell, "pdftotext -layout {stem}.pdf -").read()?;
            let squeezed = |text: &str| text.split_whitespace().collect::<String>();
            ensure!(
                squeezed(&text).contains(&squeezed(expected)),
                "{stem}.pdf lacks {expected}:\n{text}"
            );
        }
    }
    println!("The documents in {} compile and fit the page.", folder.display());
    Ok(())
}
