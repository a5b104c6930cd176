//! Bindings that nothing uses, and bindings that hide another.

use rustc_hash::FxHashSet;
use syntax::operator::{is_operator, standalone};
use syntax::{Code, Severity, TextRange};

use super::Checker;
use crate::*;

impl Checker<'_> {
    /// A `let` that nothing uses is a warning. A parameter or a case's variable is often unused on
    /// purpose, so that is a hint. Globals are the file's results, and never unused.
    pub(super) fn unused(&self) -> Vec<Diagnostic> {
        let mut used = FxHashSet::default();
        for (id, expr) in self.body.exprs.iter() {
            if let Expr::Var(Variable::Local(binding)) = *expr
                && !used.contains(&binding)
                && !self.is_in_own_definition(binding, id)
            {
                used.insert(binding);
            }
        }
        let is_exempt = |it: &Binding| {
            matches!(it.kind, BindingKind::Global | BindingKind::LoopIndex)
                || it.name.starts_with('_')
                || self
                    .map
                    .diagnostics
                    .iter()
                    .any(|error| error.concerns(self.phrase.span(self.map.pat(it.pat))))
        };
        let unused =
            self.body.bindings.iter().filter(|(id, it)| !used.contains(id) && !is_exempt(it));
        unused.map(|(_, binding)| self.unused_binding(binding)).collect()
    }

    fn is_in_own_definition(&self, binding: BindingId, usage: ExprId) -> bool {
        let Binding { introducer, pat, .. } = self.body[binding];
        let Some(Expr::Let { definitions, .. }) = introducer.map(|it| &self.body[it]) else {
            return false;
        };
        let is_own =
            |(own, value): &(PatId, ExprId)| *own == pat && self.body.contains(*value, usage);
        definitions.is_rec && definitions.bindings.iter().any(is_own)
    }

    fn unused_binding(&self, binding: &Binding) -> Diagnostic {
        let (name, range) = (&binding.name, self.map.pat(binding.pat));
        let message = format!("`{}` is never used", standalone(name));
        let mut diagnostic = Diagnostic::new(Code::UnusedBinding, range, message);
        if binding.kind != BindingKind::Let {
            diagnostic.severity = Severity::Hint;
        }
        if is_operator(name) {
            return diagnostic;
        }
        let is_this = |pat: &Pat| matches!(pat, Pat::Var(it) if self.body[*it].pat == binding.pat);
        let rename = |range: TextRange| {
            let is_pun = self.map.mentions.iter().any(|(_, field)| *field == range);
            match is_pun {
                true => (TextRange::empty(range.end()), format!(" = _{name}")),
                false => (range, format!("_{name}")),
            }
        };
        let is_recursive = binding.introducer.is_some_and(|it| match &self.body[it] {
            Expr::Let { definitions, .. } => definitions.is_rec,
            other => matches!(other, Expr::Rec { .. }),
        });
        if is_recursive {
            return diagnostic;
        }
        let binders = self.body.pats.iter().filter(|(_, pat)| is_this(pat));
        diagnostic
            .fix(format!("Rename to `_{name}`"), binders.map(|(id, _)| rename(self.map.pat(id))))
    }

    pub(super) fn shadowing(&self) -> Vec<Diagnostic> {
        let report = |(id, binding): (BindingId, &Binding)| {
            let hidden = hidden_binding(self.db, self.phrase, id)
                .filter(|_| !binding.name.starts_with('_'))?;
            let name = standalone(&binding.name);
            let message = format!("this `{name}` shadows an earlier `{name}`");
            let diagnostic =
                Diagnostic::new(Code::ShadowedBinding, self.map.pat(binding.pat), message);
            Some(diagnostic.label(hidden, format!("the `{name}` that is hidden")))
        };
        self.body.bindings.iter().filter_map(report).collect()
    }
}

/// The binding of the user's file that `binding` hides.
pub fn hidden_binding(db: &dyn Db, phrase: Phrase, binding: BindingId) -> Option<Span> {
    let body = body(db, phrase);
    if let Some(local) = body[binding].shadows {
        return Some(phrase.span(source_map(db, phrase).pat(body[local].pat)));
    }
    let (_, hidden) = hidden_globals(db, phrase).iter().find(|(it, _)| *it == binding)?;
    Definition { phrase: *hidden, name: body[binding].name.clone() }.span(db, Namespace::Value)
}

/// A query of its own, so that a new name elsewhere in the file redoes no more than this.
#[salsa::tracked(returns(deref))]
fn hidden_globals(db: &dyn Db, phrase: Phrase) -> Vec<(BindingId, Phrase)> {
    let scope = module_scope(db, db.module(phrase.module(db)));
    let position = scope.position(phrase).unwrap_or(0);
    let hidden = |(id, binding): (BindingId, &Binding)| {
        Some((id, scope.definitions_before(Namespace::Value, &binding.name, position).last()?.1))
    };
    body(db, phrase).bindings.iter().filter_map(hidden).collect()
}

impl Diagnostic {
    fn concerns(&self, span: Span) -> bool {
        self.range == span.range || self.labels.iter().any(|label| label.span == span)
    }
}
