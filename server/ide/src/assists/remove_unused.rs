//! ```text
//! let unused = 1 in 2          =>    2
//! let unused = read () in 2    =>    let _ = read () in 2
//! ```

use hir::{Expr, Fix};
use syntax::TextRange;
use syntax::operator::standalone;

use super::effects::Effect;
use super::rewrite::{Rewrite, pieces};
use super::{Context, Definition};
use crate::tokens::Token;

pub(super) fn remove_unused(cx: &Context) -> Option<Fix> {
    let binding = cx.binder()?;
    let definition = cx.definition_of(binding).filter(|it| it.owner.is_some())?;
    if !cx.uses(binding).iter().all(|it| cx.body.contains(definition.value, *it)) {
        return None;
    }
    let name = standalone(&cx.body[binding].name);
    if cx.effect(definition.value) == Effect::None {
        return cx.remove(definition)?.offer(format!("Remove the unused `{name}`"));
    }
    let binder = cx.whole_pat(cx.body[binding].pat);
    Rewrite::new(cx).replace(binder, pieces!["_"]).offer(format!("Replace `{name}` with `_`"))
}

impl Context<'_> {
    /// Takes a binding out of a local `let`, or the whole `let` if it has no other.
    pub(super) fn remove(&self, definition: Definition) -> Option<Rewrite<'_>> {
        let Definition { owner, group, pat, value } = definition;
        let Expr::Let { body, .. } = self.body[owner?] else { return None };
        let index = group.bindings.iter().position(|it| it.0 == pat)?;
        let (start, end) = match (index.checked_sub(1), group.bindings.get(index + 1)) {
            (_, Some(next)) => (self.whole_pat(pat).start(), self.whole_pat(next.0).start()),
            (Some(previous), None) => {
                (self.whole(group.bindings[previous].1).end(), self.whole(value).end())
            }
            (None, None) => (self.bare(owner?).start(), self.whole(body).start()),
        };
        let removal = Rewrite::new(self).may_generalise();
        if group.bindings.len() > 1 {
            return Some(removal.replace(TextRange::new(start, end), pieces![]));
        }
        // The comments between `in` and the body are the body's, and keep their lines.
        let keyword = Token::before(self.db, end)?.range.end();
        let gap = self.text(TextRange::new(keyword, end));
        let kept = end - syntax::TextSize::of(gap.trim_start());
        Some(
            removal.replace(TextRange::new(start, kept), pieces![]).keep_together(self.whole(body)),
        )
    }
}
