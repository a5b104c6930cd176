//! What inference found, as diagnostics.

use hir::settings::{FileKind, Typing};
use hir::{Db, Diagnostic, Phrase, SourceMap};
use syntax::{Code, ErrorKind, Severity, TextRange};

use crate::flaw::{Flaw, Mismatch, Place};
use crate::graph::Site;
use crate::infer::{Inference, infer};
use crate::print::Printer;

pub(crate) fn has_remarks(inference: &mut Inference) -> bool {
    inference.holes().next().is_some()
}

#[salsa::tracked(returns(deref))]
pub(crate) fn report(db: &dyn Db, phrase: Phrase) -> Vec<Diagnostic> {
    let (map, settings) = (hir::source_map(db, phrase), db.module(phrase.module(db)).settings(db));
    let mut inference = infer(db, phrase);
    inference.conclude();
    if inference.solver.is_exhausted() {
        let message = "the types in this phrase are too large to work out, so it is left untyped";
        return vec![Diagnostic::new(Code::TypeLimit, map.item, message)];
    }
    if settings.kind == FileKind::NanoCaml && inference.is_beyond_types() {
        return Vec::new();
    }
    let mut found: Vec<_> = inference.flaws.iter().map(|it| flaw(map, it)).collect();
    found.extend(inference.mismatches.first().map(|it| mismatch(&inference, map, it)));
    for diagnostic in &mut found {
        if settings.types == Typing::Warn && diagnostic.code.kind() == ErrorKind::Type {
            diagnostic.severity = diagnostic.severity.max(Severity::Warning);
        }
    }
    found.sort_by_key(|it| (it.range.start(), it.severity));
    found
}

impl Inference<'_> {
    /// Whether the phrase belongs to the untyped λ-calculus, rather than being a mistake.
    fn is_beyond_types(&self) -> bool {
        self.mismatches.first().is_some_and(|it| it.clash.is_cyclic)
            || self.flaws.iter().any(|it| it.code == Code::UnboundConstructor)
    }
}

fn mismatch(inference: &Inference, map: &SourceMap, it: &Mismatch) -> Diagnostic {
    let mut printer =
        Printer::new(inference.db, &inference.solver.graph, &[it.actual, it.expected], None)
            .abridged(200);
    let (actual, expected) = (printer.print(it.actual), printer.print(it.expected));
    let code = if it.clash.is_cyclic { Code::CyclicType } else { Code::TypeMismatch };
    Diagnostic::new(
        code,
        range(map, it.site),
        format!("this has type `{actual}`, but `{expected}` is needed here"),
    )
}

fn flaw(map: &SourceMap, flaw: &Flaw) -> Diagnostic {
    let range = match &flaw.place {
        Place::Phrase => map.item,
        Place::Term(site) => range(map, *site),
        Place::Mention(site, name) => {
            let term = range(map, *site);
            let mention = map.mentions.iter().find(|it| it.0 == *name && term.contains_range(it.1));
            mention.map_or(term, |it| it.1)
        }
        Place::Declared(namespace, name) => {
            let declaration =
                map.declarations.iter().rfind(|it| it.0 == *namespace && it.1 == *name);
            declaration.map_or(map.item, |it| it.2)
        }
    };
    Diagnostic { help: flaw.help.clone(), ..Diagnostic::new(flaw.code, range, &flaw.message) }
}

pub(crate) fn range(map: &SourceMap, site: Site) -> TextRange {
    match site {
        Site::Expr(expr) => map.expr_with_parentheses(expr),
        Site::Pat(pat) => map.pat_with_parentheses(pat),
        Site::Type(ty) => map.type_ref(ty),
    }
}
