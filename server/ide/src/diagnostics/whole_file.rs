//! Fixes that reach beyond the phrase of their diagnostic, which the queries cannot give.

use hir::{Database, Fix, Phrase};
use syntax::Code;

use super::Diagnostic;

/// Makes the fix for a name that cannot stand change its uses too. `placed` is `found` in the file.
pub(super) fn respell_uses(
    db: &Database,
    phrase: Phrase,
    found: &hir::Diagnostic,
    placed: &mut Diagnostic,
) {
    if !matches!(found.code, Code::WrongCase | Code::KeywordAsName) {
        return;
    }
    let Some((_, meant)) = found.fixes.first().and_then(|it| it.edits.first()) else { return };
    let Some(hir::Respelling { name, places }) = hir::respelling(db, phrase, found.range, meant)
    else {
        return;
    };
    let ranges = places.into_iter().filter_map(|it| db.file_range(it));
    let edits = ranges.map(|range| (range, name.clone())).collect();
    placed.fixes = vec![Fix { title: format!("Change to `{name}`"), edits }];
}

/// A pasted session is one slip. Keeps its first diagnostic, with a fix for every prompt and answer.
pub(super) fn join_transcript(db: &Database, diagnostics: &mut Vec<Diagnostic>) {
    let mut is_first = true;
    diagnostics.retain_mut(|diagnostic| {
        if diagnostic.code != Code::PastedToplevel {
            return true;
        }
        if is_first {
            let fix = transcript_fix(db);
            if fix.edits.len() > 1 {
                diagnostic.fixes = vec![fix];
            }
        }
        std::mem::take(&mut is_first)
    });
}

fn transcript_fix(db: &Database) -> Fix {
    let mut edits = Vec::new();
    for (phrase, start) in db.parse().phrases().iter().zip(db.parse().starts()) {
        let pasted = phrase.errors().iter().filter(|it| it.code == Code::PastedToplevel);
        let fixes = pasted.filter_map(|it| it.fix.as_ref());
        edits.extend(fixes.map(|it| (it.range + *start, it.replacement.clone())));
    }
    Fix { title: "Keep only what was typed, in the whole file".to_owned(), edits }
}
