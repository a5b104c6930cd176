//! Fixes that reach beyond the phrase of their diagnostic, which the queries cannot give.

use hir::{Database, Fix, Phrase};
use rustc_hash::FxHashSet;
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

/// A use of such a name can be an error by itself. Leaves out those that an earlier fix changes.
pub(super) fn drop_respelt_uses(diagnostics: &mut Vec<Diagnostic>) {
    let mut respelt = FxHashSet::default();
    diagnostics.retain(|diagnostic| {
        if !matches!(diagnostic.code, Code::WrongCase | Code::KeywordAsName) {
            // `K a b` gives a constructor two arguments.
            let is_about_one = diagnostic.labels.iter().any(|it| respelt.contains(&it.0));
            return diagnostic.code != Code::SyntaxError || !is_about_one;
        }
        let is_new = !respelt.contains(&diagnostic.range);
        respelt.extend(diagnostic.fixes.iter().flat_map(|it| &it.edits).map(|it| it.0));
        is_new
    });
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

#[cfg(test)]
mod tests {
    use hir::Database;
    use hir::settings::FileKind;
    use syntax::Severity;

    /// `written` has one problem, whose first fix gives `meant`.
    #[track_caller]
    fn check(written: &str, meant: &str) {
        let mut found = crate::diagnostics(&Database::new(written, FileKind::NanoCaml));
        found.retain(|it| it.severity != Severity::Hint);
        assert_eq!(found.len(), 1, "{found:?}");
        assert_eq!(syntax::format::apply(written, &found[0].fixes[0].edits), meant);
    }

    #[test]
    fn the_fix_for_a_name_changes_its_uses() {
        check("let K = \\x y. x;;\nK 1 2;; K", "let k = \\x y. x;;\nk 1 2;; k");
        check("let Add x y = x + y\nlet z = Add 1 2", "let add x y = x + y\nlet z = add 1 2");
        check("let rec F n = F n", "let rec f n = f n");
        check("let a = let N = 1 in N + N;; N", "let a = let n = 1 in n + n;; N");
        check("let TRUE = 1;; TRUE", "let true_ = 1;; true_");
        check("let Été = 1;; Été", "let été = 1;; été");
        check(
            "type t = leaf | Node\nlet f = function leaf -> Node | Node -> leaf",
            "type t = Leaf | Node\nlet f = function Leaf -> Node | Node -> Leaf",
        );
        check(
            "type Tree = Tree of int\nlet f (t : Tree) = Tree 1",
            "type tree = Tree of int\nlet f (t : tree) = Tree 1",
        );
        check("let mod = 7 mod 2 in mod", "let mod_ = 7 mod 2 in mod_");
        check("let f old new = new - old", "let f old new_ = new_ - old");
        check("let new = 1\nlet b = new + 1", "let new_ = 1\nlet b = new_ + 1");
    }

    #[test]
    fn the_new_name_captures_nothing() {
        check("let F = 1;; \\f. f F", "let f_ = 1;; \\f. f f_");
        check("let Max = 1;; max Max 2", "let max_ = 1;; max max_ 2");
        check("let List = [1];; List.length List", "let list = [1];; List.length list");
    }

    #[test]
    fn one_fix_cleans_a_whole_transcript() {
        check(
            "utop # let x = 3;;\nval x : int = 3\nutop # print_int x;;\n3- : unit = ()\nutop # ",
            "let x = 3;;\n(* val x : int = 3 *)\nprint_int x;;\n(* 3- : unit = () *)\n",
        );
        check(
            "# let l =\n    [1];;\nval l : int list =\n  [1]\n# l;;\nlet m = l",
            "let l =\n    [1];;\n(* val l : int list =\n  [1] *)\nl;;\nlet m = l",
        );
        check(
            "let x = 3;;\nval x : int = 3\nx;;\n- : int = 3\n",
            "let x = 3;;\n(* val x : int = 3 *)\nx;;\n(* - : int = 3 *)\n",
        );
        check("# let x = 3\n# let y = x\n# let z = y", "let x = 3\nlet y = x\nlet z = y");
        check("# print_char '\"';;\n\"- : unit = ()\n# 1;;", "print_char '\"';;\n\n1;;");
    }
}
