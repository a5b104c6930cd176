//! A function that lacks `rec`, and so calls an earlier one of its name.

use hir::{BindingId, Definitions, Diagnostic, Expr, ExprId, Item, Qualifier, Variable};
use rustc_hash::FxHashMap;
use syntax::{Code, TextRange};

use super::{Finder, Slip, insert};
use crate::source::Source;

/// How many of the definitions around a conflict are searched.
const MAX_DEFINITIONS: usize = 8;
/// How many uses of their names are looked at for one that seems recursive.
const MAX_USES: usize = 8;

impl Finder<'_, '_> {
    pub(super) fn missing_rec(&mut self, expr: ExprId) {
        let body = self.source.body;
        let local = self.source.ancestors(expr).filter_map(|it| match &body[it] {
            Expr::Let { definitions, .. } => Some((Some(it), definitions)),
            _ => None,
        });
        let global = match &body.item {
            Item::Let(definitions) => Some((None, definitions)),
            _ => None,
        };
        let may_lack_rec = |(_, definitions): &(_, &Definitions)| {
            !definitions.is_rec && definitions.bindings.iter().all(|it| body[it.1].is_function())
        };
        for (owner, definitions) in local.chain(global).filter(may_lack_rec).take(MAX_DEFINITIONS) {
            self.add_rec(owner, definitions);
        }
    }

    /// `owner` is the `let … in`, or None for a top-level definition.
    fn add_rec(&mut self, owner: Option<ExprId>, definitions: &Definitions) {
        let source = self.source;
        let uses = uses_of_hidden_names(source, definitions);
        let Some(&(usage, binding)) =
            uses.iter().take(MAX_USES).find(|it| self.may_be_recursion(it.0, it.1))
        else {
            return;
        };
        let name = &source.body[binding].name;
        let earlier = match self.inference.library_name(usage) {
            Some(_) => "the library's",
            None => "an earlier",
        };
        let message = format!("this is {earlier} `{name}`, and not the one being defined");
        let start = owner.map_or(source.map.item, |it| source.map.expr(it)).start();
        let keyword = TextRange::at(start, 3.into());
        let binder = source.phrase.span(source.map.pat(source.body[binding].pat));
        let diagnostic = Diagnostic::new(Code::MissingRec, source.whole(usage), message)
            .label(binder, "being defined here")
            .help("a function can call itself only after `let rec`")
            .fix("Add `rec`", [insert(keyword.end(), " rec")]);
        self.found.push(Slip::telling(diagnostic, move |draft| {
            match (owner.map(|it| &mut draft.body.exprs[it]), &mut draft.body.item) {
                (Some(Expr::Let { definitions, .. }), _) | (None, Item::Let(definitions)) => {
                    definitions.is_rec = true;
                }
                _ => return,
            }
            for (usage, binding) in &uses {
                draft.set(*usage, Expr::Var(Variable::Local(*binding)));
            }
        }));
    }

    /// A function that always calls its namesake is a wrapper, which `rec` would make endless,
    /// unless the namesake cannot even take that many arguments.
    fn may_be_recursion(&mut self, usage: ExprId, binding: BindingId) -> bool {
        let source = self.source;
        let binder = source.map.pat(source.body[binding].pat).start();
        let mut inside =
            source.ancestors(usage).take_while(|it| source.whole(*it).start() > binder);
        let is_conditional = inside.any(|it| match &source.body[it] {
            Expr::If { .. } | Expr::Match { .. } | Expr::Function(_) => true,
            Expr::Apply { callee, .. } => {
                matches!(self.inference.library_name(*callee), Some("&&" | "||"))
            }
            _ => false,
        });
        let given = source.call_of(usage).map_or(0, |it| it.2.len());
        is_conditional
            || self.own_type(usage).is_some_and(|ty| self.inference.solver.takes_fewer(ty, given))
    }
}

/// Each variable in `definitions` that `rec` would make one of them, with the one that it would be.
fn uses_of_hidden_names(source: &Source, definitions: &Definitions) -> Vec<(ExprId, BindingId)> {
    let body = source.body;
    let binders = definitions.bindings.iter().filter_map(|it| body.sole_binding(it.0));
    let binders: FxHashMap<_, _> = binders.map(|it| (&body[it].name, it)).collect();
    let uses = definitions.bindings.iter().flat_map(|it| body.free_uses(it.1));
    uses.filter_map(|(usage, variable)| match variable {
        Variable::Outer(it) if matches!(body[it].qualifier, Qualifier::Written(_)) => None,
        _ if source.map.expr(usage).is_empty() => None,
        _ => Some((usage, *binders.get(body.variable_name(variable))?)),
    })
    .collect()
}
