//! Bindings that nothing uses, and bindings that hide another.

use rustc_hash::{FxHashMap, FxHashSet};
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
        let labelled =
            self.map.diagnostics.iter().flat_map(|it| &it.labels).map(|it| it.span.range);
        let in_error: FxHashSet<_> =
            self.map.diagnostics.iter().map(|it| it.range).chain(labelled).collect();
        let is_exempt = |it: &Binding| {
            matches!(it.kind, BindingKind::Global | BindingKind::LoopIndex)
                || it.name.starts_with('_')
                || in_error.contains(&self.map.pat(it.pat))
        };
        let mut unused = FxHashMap::<BindingId, Vec<TextRange>>::default();
        for (id, pat) in self.body.pats.iter() {
            if let Pat::Var(binding) = *pat
                && !used.contains(&binding)
                && !is_exempt(&self.body[binding])
            {
                unused.entry(binding).or_default().push(self.map.pat(id));
            }
        }
        if unused.is_empty() {
            return Vec::new();
        }
        let fields = self.map.mentions.iter().map(|(_, range)| *range).collect();
        unused
            .iter()
            .map(|(binding, binders)| self.unused_binding(&self.body[*binding], binders, &fields))
            .collect()
    }

    fn is_in_own_definition(&self, binding: BindingId, usage: ExprId) -> bool {
        let Binding { introducer, pat, .. } = self.body[binding];
        let Some(Expr::Let { definitions, .. }) = introducer.map(|it| &self.body[it]) else {
            return false;
        };
        // The values are in the order of their ids, so only the last one up to `usage` can hold it.
        let before =
            &definitions.bindings[..definitions.bindings.partition_point(|it| it.1 <= usage)];
        let is_own =
            |(own, value): &(PatId, ExprId)| *own == pat && self.body.contains(*value, usage);
        definitions.is_rec && before.last().is_some_and(is_own)
    }

    /// A binder that is also among `fields` is a pun.
    fn unused_binding(
        &self,
        binding: &Binding,
        binders: &[TextRange],
        fields: &FxHashSet<TextRange>,
    ) -> Diagnostic {
        let (name, range) = (&binding.name, self.map.pat(binding.pat));
        let message = format!("`{}` is never used", standalone(name));
        let mut diagnostic = Diagnostic::new(Code::UnusedBinding, range, message);
        if binding.kind != BindingKind::Let {
            diagnostic.severity = Severity::Hint;
        }
        if is_operator(name) {
            return diagnostic;
        }
        let rename = |range: &TextRange| match fields.contains(range) {
            true => (TextRange::empty(range.end()), format!(" = _{name}")),
            false => (*range, format!("_{name}")),
        };
        let is_recursive = binding.introducer.is_some_and(|it| match &self.body[it] {
            Expr::Let { definitions, .. } => definitions.is_rec,
            other => matches!(other, Expr::Rec { .. }),
        });
        if is_recursive {
            return diagnostic;
        }
        diagnostic.fix(format!("Rename to `_{name}`"), binders.iter().map(rename))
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
    let globals = hidden_globals(db, phrase);
    let (_, hidden) = &globals[globals.binary_search_by_key(&binding, |it| it.0).ok()?];
    Definition { phrase: *hidden, name: body[binding].name.clone() }.span(db, Namespace::Value)
}

/// A query of its own, so that an edit to a hidden definition redoes no more than this.
#[salsa::tracked(returns(deref))]
fn hidden_globals(db: &dyn Db, phrase: Phrase) -> Vec<(BindingId, Phrase)> {
    let scope = crate::database::scope_around(db, phrase);
    let position = scope.position(phrase).unwrap_or(0);
    let hidden = |(id, binding): (BindingId, &Binding)| {
        Some((id, scope.definitions_before(Namespace::Value, &binding.name, position).last()?.1))
    };
    body(db, phrase).bindings.iter().filter_map(hidden).collect()
}
