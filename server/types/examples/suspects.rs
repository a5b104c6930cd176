//! Prints what `cargo xtask blame` measures and fits: the errors of each file that is named on
//! standard input, and the suspects of its first mismatch. Places are offsets in bytes.

use hir::Database;
use hir::settings::FileKind;
use syntax::{Severity, TextRange, TextSize};

fn main() -> std::io::Result<()> {
    // One database reads the library once for all the files.
    let mut db = Database::new("", FileKind::OCaml);
    for path in std::io::stdin().lines() {
        let text = std::fs::read_to_string(path?)?;
        db.edit(TextRange::up_to(TextSize::of(db.text())), &text);
        println!("file");
        let mut has_error = false;
        for (phrase, start) in db.phrases() {
            let diagnostics = nanocaml_types::diagnostics(&db, phrase).iter();
            let errors: Vec<_> = diagnostics.filter(|it| it.severity == Severity::Error).collect();
            for error in &errors {
                println!("error {}", offsets(error.range + start));
            }
            if !errors.is_empty() && !has_error {
                has_error = true;
                for (range, signs) in nanocaml_types::ranked_suspects(&db, phrase) {
                    println!("suspect {} {}", offsets(range + start), signs.join(" "));
                }
            }
        }
    }
    Ok(())
}

fn offsets(range: TextRange) -> String {
    format!("{} {}", u32::from(range.start()), u32::from(range.end()))
}
