//! The diagnostics that need no types and no evaluation.

mod bindings;
mod letters;
mod misread;
mod respelling;
mod unbound;
mod vocabulary;

use syntax::{Code, SyntaxError, TextRange};

use crate::*;
pub use bindings::hidden_binding;
pub use misread::is_misread;
pub use respelling::{Respelling, respelling};

#[salsa::tracked(returns(deref))]
pub fn scope_diagnostics(db: &dyn Db, phrase: Phrase) -> Vec<Diagnostic> {
    let checker = Checker { db, phrase, body: body(db, phrase), map: source_map(db, phrase) };
    if let Some(slip) = misread::hidden_slip(db, phrase) {
        return vec![syntax_diagnostic(phrase, slip)];
    }
    let errors = phrase.syntax(db).errors();
    let mut diagnostics: Vec<_> = errors.iter().map(|it| syntax_diagnostic(phrase, it)).collect();
    if checker.body.is_opaque {
        let is_cause = |it: &&Diagnostic| matches!(it.code, Code::Unsupported | Code::SizeLimit);
        diagnostics.extend(checker.map.diagnostics.iter().filter(is_cause).cloned());
        return diagnostics;
    }

    // The tree of a broken phrase is a guess, also before the place where the slip came to light.
    if errors.is_empty() {
        diagnostics.extend(checker.map.diagnostics.iter().cloned());
        diagnostics.extend(checker.unresolved());
        diagnostics.extend(checker.shadowing());
        diagnostics.extend(checker.unused());
    }
    // Read only if they matter, since a phrase that reads them is not durable.
    let settings = || db.module(phrase.module(db)).settings(db);
    let has_free_name = diagnostics.iter().any(|it| it.code == Code::UnboundVariable);
    if has_free_name && settings().strategy == settings::Strategy::Normal {
        diagnostics.extend(checker.joined_names());
    }
    diagnostics.retain(|it| match it.code {
        Code::UnboundVariable => settings().needs_closed_terms(),
        // Any function that is called in its scope may use it.
        Code::UnusedBinding => settings().scope == settings::Scoping::Lexical,
        _ => true,
    });
    diagnostics.sort_by_key(|it| (it.range.start(), it.severity));
    diagnostics
}

struct Checker<'db> {
    db: &'db dyn Db,
    phrase: Phrase,
    body: &'db Body,
    map: &'db SourceMap,
}

/// Each place that names something from outside the phrase, with its expression if it is a variable.
fn outer_uses<'a>(
    body: &'a Body,
    map: &'a SourceMap,
) -> impl Iterator<Item = (ReferenceId, TextRange, Option<ExprId>)> + 'a {
    let variables = body.exprs.iter().filter_map(|(id, expr)| match expr {
        Expr::Var(Variable::Outer(reference)) => Some((*reference, map.expr(id), Some(id))),
        _ => None,
    });
    variables.chain(map.mentions.iter().map(|(reference, range)| (*reference, *range, None)))
}

fn syntax_diagnostic(phrase: Phrase, error: &SyntaxError) -> Diagnostic {
    let mut diagnostic = Diagnostic::new(error.code, error.range, &error.message);
    diagnostic.help = error.help.clone();
    if let Some((range, label)) = &error.related {
        diagnostic = diagnostic.label(phrase.span(*range), label);
    }
    if let Some(fix) = &error.fix {
        diagnostic = diagnostic.fix(&fix.title, [(fix.range, fix.replacement.clone())]);
    }
    diagnostic
}
