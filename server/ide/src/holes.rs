//! The names that fit a hole.
//!
//! ```text
//! let area w name = w * _    =>    this hole needs a value of type `int`; `w` fits
//! ```

use hir::{Database, Expr, ExprId, Fix, Namespace, Phrase};
use syntax::TextSize;
use syntax::operator::standalone;
use types::{Shape, Type};

use crate::Diagnostic;
use crate::visible::{Visible, locals, unhidden};

/// How many holes of one phrase get suggestions.
pub(crate) const MAX_HOLES: usize = 20;

/// Every hole of a file is looked at after each edit, so the search goes back only this far.
const MAX_NAMES: usize = 60;
const MAX_FITS: usize = 6;

/// Adds the fitting names to the diagnostic of a hole, as help and as fixes.
pub(crate) fn suggest(db: &Database, diagnostic: &mut Diagnostic) {
    let (phrase, start) = db.phrase_at(diagnostic.range.start());
    let map = hir::source_map(db, phrase);
    let Some(hole) = map.expr_covering(diagnostic.range - start) else { return };
    let fits = fits(db, phrase, hole);
    diagnostic.help = advice(&fits).or(diagnostic.help.take());
    let range = map.expr(hole) + start;
    let is_bare = range == diagnostic.range && is_operand(hir::body(db, phrase), hole);
    diagnostic.fixes.extend(fits.into_iter().map(|fit| {
        let text = if is_bare && fit.ends_with(" _") { format!("({fit})") } else { fit.clone() };
        Fix { title: format!("Fill the hole with `{fit}`"), edits: vec![(range, text)] }
    }));
}

pub(crate) fn advice(fits: &[String]) -> Option<String> {
    let quoted: Vec<_> = fits.iter().map(|it| format!("`{it}`")).collect();
    match &quoted[..] {
        [] => None,
        [only] => Some(format!("{only} fits")),
        [some @ .., last] => Some(format!("{} and {last} fit", some.join(", "))),
    }
}

/// The file's own names that have the hole's type, each with a hole for every argument that it
/// needs first. Those that need fewer come first, and then the nearest.
pub(crate) fn fits(db: &Database, phrase: Phrase, hole: ExprId) -> Vec<String> {
    let is_known = |ty: &Type| !matches!(ty.shape(db), Shape::Variable | Shape::Unknown);
    let Some(needed) = Type::of_expr(db, phrase, hole).filter(is_known) else { return Vec::new() };
    let offset = hir::source_map(db, phrase).expr(hole).start();
    let fit = |it: Visible| {
        let arguments = it
            .symbol(db)?
            .ty(db)
            .filter(|it| it.shape(db) != Shape::Unknown)?
            .fits(db, phrase, &needed)?;
        Some((arguments, standalone(it.name) + &" _".repeat(arguments)))
    };
    let mut fits: Vec<_> =
        unhidden(nearby(db, phrase, offset)).take(MAX_NAMES).filter_map(fit).collect();
    fits.sort_by_key(|(arguments, _)| *arguments);
    fits.into_iter().take(MAX_FITS).map(|(_, text)| text).collect()
}

fn nearby(db: &Database, phrase: Phrase, offset: TextSize) -> impl Iterator<Item = Visible<'_>> {
    let position = hir::module_scope(db, db.file()).position(phrase).unwrap_or(0);
    let earlier = db.file().phrases(db)[..position].iter().rev().take(MAX_NAMES);
    let globals = earlier.flat_map(move |phrase| {
        let names = hir::exports(db, *phrase).names.iter();
        let terms = names.filter(|it| matches!(it.0, Namespace::Value | Namespace::Constructor));
        terms.map(|(namespace, name)| Visible {
            name,
            namespace: *namespace,
            phrase: *phrase,
            local: None,
        })
    });
    locals(db, phrase, offset).into_iter().chain(globals).filter(|it| !it.name.starts_with('_'))
}

/// Whether a call in the place of `expr` would need parentheses.
fn is_operand(body: &hir::Body, expr: ExprId) -> bool {
    body.ancestors(expr).next().is_some_and(|parent| match &body[parent] {
        Expr::Apply { style, .. } => *style != hir::ApplyStyle::Infix,
        Expr::Constructor { .. } | Expr::Field { .. } | Expr::SetField { .. } => true,
        other => {
            matches!(other, Expr::Lazy(_) | Expr::Assert(_) | Expr::Record { base: Some(_), .. })
        }
    })
}

#[cfg(test)]
mod tests {
    use expect_test::expect;

    use crate::fixture::Fixture;

    #[test]
    fn a_hole_offers_the_names_that_fit() {
        let fixture = Fixture::new(
            "let size s = s ^ \"\" |> String.length\nlet bad = (\nlet f w s = s ^ string_of_int _, w + 1",
        );
        let mut found = crate::diagnostics(&fixture.db);
        found.retain(|it| it.code == syntax::Code::TypedHole);
        expect![[r#"
            warning[typed-hole] «_»: this hole needs a value of type `int`
              help: `w` and `size _` fit
              fix: Fill the hole with `w` => "let size s = s ^ \"\" |> String.length\nlet bad = (\nlet f w s = s ^ string_of_int w, w + 1"
              fix: Fill the hole with `size _` => "let size s = s ^ \"\" |> String.length\nlet bad = (\nlet f w s = s ^ string_of_int (size _), w + 1"
        "#]].assert_eq(&fixture.describe(&found));
    }
}
