//! Letters that run together. On paper `λxy.xy` has four names of one letter; here it has two of two.

use rustc_hash::FxHashSet;
use syntax::{Code, TextRange};

use super::{Checker, outer_uses};
use crate::*;

/// Each costs a search of the phrase's bindings.
const MAX_SUSPECTS: usize = 100;

const MAX_LETTERS: usize = 12;

/// What a free name was probably meant to be.
pub(super) enum Joined {
    /// An application of its letters, as `xy` is in `λx.xy`.
    Use,
    /// Letters of this parameter, as `x` is in `λxy.x`.
    Parameter(BindingId),
}

impl Checker<'_> {
    /// The warnings for a strategy that allows free names, where these would pass in silence.
    pub(super) fn joined_names(&self) -> Vec<Diagnostic> {
        let resolution = resolve(self.db, self.phrase);
        let mut reported = FxHashSet::default();
        let mut diagnostics = Vec::new();
        let free = outer_uses(self.body, self.map).filter(|(id, _, usage)| {
            let is_plain = self.body[*id].qualifier == Qualifier::None;
            usage.is_some() && is_plain && resolution[*id] == Resolved::Unbound
        });
        for (id, range, usage) in free.take(MAX_SUSPECTS) {
            let name = &self.body[id].name;
            let (Some(joined), Some(usage)) = (self.joined(name, range), usage) else { continue };
            let message = match joined {
                Joined::Use => format!("`{name}` is one name, which nothing binds"),
                Joined::Parameter(binding) if reported.insert(binding) => {
                    format!(
                        "nothing binds `{name}`, since `{}` is one parameter",
                        self.body[binding].name
                    )
                }
                Joined::Parameter(_) => continue,
            };
            let diagnostic = Diagnostic::new(Code::JoinedNames, range, message);
            diagnostics.push(self.explain_joined(diagnostic, &joined, name, usage));
        }
        diagnostics
    }

    /// How the free `name` at `range` can be read as letters of which some are bound.
    pub(super) fn joined(&self, name: &str, range: TextRange) -> Option<Joined> {
        let own = letters(name)?;
        let locals = self.map.bindings_at(range.start());
        let is_bound = |letter: &&str| {
            let reference = Reference {
                namespace: Namespace::Value,
                qualifier: Qualifier::None,
                name: (*letter).into(),
            };
            locals.iter().any(|it| self.body[*it].name == *letter)
                || lookup(self.db, self.phrase, &reference).phrase().is_some()
        };
        let holds_a_free_letter = |binding: &&BindingId| {
            let binding = &self.body[**binding];
            let theirs = letters(&binding.name).unwrap_or_default();
            binding.kind == BindingKind::Parameter
                && theirs.len() > 1
                && own.iter().any(|it| theirs.contains(it) && !is_bound(it))
                && (own.len() <= 3 || own.iter().all(|it| theirs.contains(it) || is_bound(it)))
        };
        if let Some(parameter) = locals.iter().find(holds_a_free_letter) {
            return Some(Joined::Parameter(*parameter));
        }
        (own.len() > 1 && own.iter().any(is_bound)).then_some(Joined::Use)
    }

    pub(super) fn explain_joined(
        &self,
        diagnostic: Diagnostic,
        joined: &Joined,
        name: &str,
        usage: ExprId,
    ) -> Diagnostic {
        let Joined::Parameter(parameter) = *joined else {
            let meant = spaced(name);
            return diagnostic
                .help(format!("to apply one to the other, put spaces between them: `{meant}`"))
                .fix(format!("Change to `{meant}`"), [self.as_application(usage, &meant)]);
        };
        let binding = &self.body[parameter];
        let binder = self.map.pat(binding.pat);
        let meant = spaced(&binding.name);
        let diagnostic = diagnostic
            .label(self.phrase.span(binder), "one parameter")
            .help(format!("for several parameters, put spaces between them: `{meant}`"));
        let is_whole_parameter = binding.introducer.is_some_and(|function| {
            matches!(&self.body[function], Expr::Fun { params, .. } if params.contains(&binding.pat))
        });
        if !is_whole_parameter || self.map.pat_with_parentheses(binding.pat) != binder {
            return diagnostic;
        }
        let mut edits = vec![(binder, meant.clone())];
        edits.extend(self.joined_uses(parameter));
        edits.sort_by_key(|(range, _)| range.start());
        diagnostic.fix(format!("Change to `{meant}`"), edits)
    }

    /// The edits that split each use of `parameter`, and each free name that shares a letter with it.
    fn joined_uses(&self, parameter: BindingId) -> Vec<(TextRange, String)> {
        let resolution = resolve(self.db, self.phrase);
        let theirs = letters(&self.body[parameter].name).unwrap_or_default();
        let scope = self.map.visibility(parameter).unwrap_or_default();
        let mut edits = Vec::new();
        for (id, expr) in self.body.exprs.iter() {
            let Expr::Var(variable) = *expr else { continue };
            let name = self.body.variable_name(variable);
            let own = letters(name).unwrap_or_default();
            let is_joined = match variable {
                Variable::Local(binding) => binding == parameter,
                Variable::Outer(reference) => {
                    resolution[reference] == Resolved::Unbound
                        && scope.contains_range(self.map.expr(id))
                        && own.iter().any(|it| theirs.contains(it))
                }
            };
            if is_joined && own.len() > 1 {
                edits.push(self.as_application(id, &spaced(name)));
            }
        }
        edits
    }

    /// The edit that puts `application` in place of `usage`, in parentheses if it needs them.
    pub(super) fn as_application(&self, usage: ExprId, application: &str) -> (TextRange, String) {
        let range = self.map.expr(usage);
        let parent = self.body.ancestors(usage).next();
        let is_argument = parent.is_some_and(|it| self.body[it].takes_as_argument(usage));
        if is_argument && range == self.map.expr_with_parentheses(usage) {
            return (range, format!("({application})"));
        }
        (range, application.to_owned())
    }
}

/// Each letter of `name`, with the digits and primes after it. None if it is not made of such.
pub(super) fn letters(name: &str) -> Option<Vec<&str>> {
    if name.contains('_') || !name.starts_with(char::is_alphabetic) {
        return None;
    }
    let mut starts: Vec<_> = name.match_indices(char::is_alphabetic).map(|it| it.0).collect();
    starts.push(name.len());
    let letters: Vec<_> = starts.windows(2).map(|it| &name[it[0]..it[1]]).collect();
    (letters.len() <= MAX_LETTERS).then_some(letters)
}

fn spaced(name: &str) -> String {
    letters(name).unwrap_or_default().join(" ")
}
