//! Lowering patterns, and checking that each binds its variables once.

use rustc_hash::{FxHashMap, FxHashSet};
use syntax::ast::{self, AstNode};
use syntax::{Code, TextRange, literal};

use super::{Lowering, name_of, path_of};
use crate::source_map::Written;
use crate::*;

/// How many variables that only one side of a `|` binds stay in scope, so that their uses are no
/// further errors. Each `|` around them looks at them all again.
const MAX_UNEVEN: usize = 64;

/// Collects the variables of a pattern, or of the patterns of one `let … and …`.
pub(super) struct Binder {
    kind: BindingKind,
    introducer: Option<ExprId>,
    bound: Vec<BindingId>,
    by_name: FxHashMap<Name, BindingId>,
    /// What the left sides of the or-patterns around the cursor bound, for the right to bind again.
    alternatives: Vec<FxHashMap<Name, BindingId>>,
}

impl Binder {
    pub fn new(kind: BindingKind, introducer: Option<ExprId>) -> Binder {
        Binder {
            kind,
            introducer,
            bound: vec![],
            by_name: FxHashMap::default(),
            alternatives: vec![],
        }
    }

    pub fn into_bindings(self) -> Vec<BindingId> {
        self.bound
    }
}

impl Lowering<'_> {
    pub(super) fn pat(&mut self, pat: Option<ast::Pat>, binder: &mut Binder) -> PatId {
        self.case_pat(pat, binder, false)
    }

    /// With `may_catch`, the pattern or its alternatives may be `exception p`.
    pub(super) fn case_pat(
        &mut self,
        pat: Option<ast::Pat>,
        binder: &mut Binder,
        may_catch: bool,
    ) -> PatId {
        let Some(pat) = pat else {
            return self.add_pat(missing(), TextRange::empty(self.map.item.end()));
        };
        let range = pat.syntax().text_range();
        syntax::deeper(|| match pat {
            ast::Pat::Paren(paren) if paren.inner().is_some() => {
                let inner =
                    self.case_pat(paren.inner(), binder, may_catch && paren.annotation().is_none());
                let inner = self.annotate_pat(inner, paren.annotation());
                self.map.pats[inner].with_parentheses = range;
                inner
            }
            ast::Pat::Var(var) => self.optional_variable(var.name(), binder),
            pat => {
                let pat = self.pat_parts(pat, binder, may_catch).unwrap_or_else(missing);
                self.add_pat(pat, range)
            }
        })
    }

    pub(super) fn add_pat(&mut self, pat: Pat, range: TextRange) -> PatId {
        let id = self.body.pats.alloc(pat);
        self.map.pats.insert(id, Written { bare: range, with_parentheses: range });
        id
    }

    pub(super) fn annotate_pat(
        &mut self,
        pat: PatId,
        annotation: Option<ast::Annotation>,
    ) -> PatId {
        let Some(annotation) = annotation else { return pat };
        let range = self.map.pat_with_parentheses(pat).cover(annotation.syntax().text_range());
        let ty = self.type_ref(annotation.ty());
        self.add_pat(Pat::Annotated { pat, ty }, range)
    }

    fn pat_parts(&mut self, pat: ast::Pat, binder: &mut Binder, may_catch: bool) -> Option<Pat> {
        Some(match pat {
            ast::Pat::Missing(_) | ast::Pat::Unsupported(_) | ast::Pat::Var(_) => return None,
            ast::Pat::Wildcard(_) => Pat::Wildcard,
            ast::Pat::Paren(_) => Pat::Literal(Literal::Unit),
            ast::Pat::Literal(it) => Pat::Literal(self.literal(&it)?),
            ast::Pat::Range(it) => {
                let mut bounds = it.bounds().filter_map(|bound| literal::char(bound.text()));
                let (first, second) = (bounds.next()?, bounds.next()?);
                Pat::CharRange(first.min(second), first.max(second))
            }
            ast::Pat::Constructor(it) => Pat::Constructor {
                constructor: self.mention(Namespace::Constructor, &it.path()?),
                argument: it.argument().map(|argument| self.pat(Some(argument), binder)),
            },
            ast::Pat::Tuple(it) => Pat::Tuple(self.pats(it.items(), binder)),
            ast::Pat::List(it) => Pat::List(self.pats(it.items(), binder)),
            ast::Pat::Array(it) => Pat::Array(self.pats(it.items(), binder)),
            ast::Pat::Cons(it) => {
                Pat::Cons { head: self.pat(it.head(), binder), tail: self.pat(it.tail(), binder) }
            }
            ast::Pat::Record(it) => Pat::Record(
                it.fields().filter_map(|field| self.field_pat(&field, binder)).collect(),
            ),
            ast::Pat::Or(it) => self.or_pat(&it, binder, may_catch),
            ast::Pat::Alias(it) => Pat::Alias {
                pat: self.pat(it.pat(), binder),
                name: self.optional_variable(it.name(), binder),
            },
            ast::Pat::Lazy(it) => Pat::Lazy {
                pat: self.pat(it.pat(), binder),
                force: self.library_function("Lazy", "force"),
            },
            ast::Pat::Exception(it) if may_catch => Pat::Exception(self.pat(it.pat(), binder)),
            ast::Pat::Exception(it) => {
                let message = "`exception` can start only a case of `match`";
                self.report(Code::SyntaxError, it.syntax().text_range(), message);
                Pat::Missing([self.pat(it.pat(), binder)].into())
            }
        })
    }

    fn pats(&mut self, pats: impl Iterator<Item = ast::Pat>, binder: &mut Binder) -> Box<[PatId]> {
        pats.map(|pat| self.pat(Some(pat), binder)).collect()
    }

    fn field_pat(
        &mut self,
        field: &ast::RecordPatField,
        binder: &mut Binder,
    ) -> Option<(ReferenceId, PatId)> {
        let path = field.path()?;
        let pat = match field.pat() {
            None => self.bind(path_of(&path).name, path.syntax().text_range(), binder),
            pat => self.pat(pat, binder),
        };
        Some((self.mention(Namespace::Field, &path), self.annotate_pat(pat, field.annotation())))
    }

    fn or_pat(&mut self, pat: &ast::OrPat, binder: &mut Binder, may_catch: bool) -> Pat {
        let start = binder.bound.len();
        let left = self.case_pat(pat.left(), binder, may_catch);
        let on_left = binder.bound.split_off(start);
        let named =
            on_left.iter().filter_map(|it| binder.by_name.remove_entry(&self.body[*it].name));
        let named = named.collect();
        binder.alternatives.push(named);
        let right = self.case_pat(pat.right(), binder, may_catch);
        binder.alternatives.pop();

        let on_right = binder.bound.split_off(start);
        let (_, only_left) = split_by_presence(&on_left, &on_right);
        let (shared, only_right) = split_by_presence(&on_right, &on_left);
        for binding in &only_right {
            binder.by_name.remove(&self.body[*binding].name);
        }
        let uneven = only_right.iter().chain(&only_left).copied().take(MAX_UNEVEN);
        binder.by_name.extend(uneven.clone().map(|it| (self.body[it].name.clone(), it)));
        binder.bound.extend(shared.into_iter().chain(uneven));
        let (lone, lacking_side) = match (only_left.first(), only_right.first()) {
            (Some(lone), _) => (*lone, right),
            (None, Some(lone)) => (*lone, left),
            (None, None) => return Pat::Or(left, right),
        };
        let Binding { name, pat, .. } = &self.body[lone];
        let message = format!("`{name}` must be bound on both sides of this `|`");
        let diagnostic = Diagnostic::new(Code::UnevenOrPattern, self.map.pat(*pat), message).label(
            self.phrase.span(self.map.pat(lacking_side)),
            format!("no `{name}` on this side"),
        );
        self.map.diagnostics.push(diagnostic);
        Pat::Missing([left, right].into())
    }

    fn optional_variable(&mut self, name: Option<ast::Name>, binder: &mut Binder) -> PatId {
        match name {
            Some(name) => self.named_variable(&name, binder),
            None => self.pat(None, binder),
        }
    }

    pub(super) fn named_variable(&mut self, name: &ast::Name, binder: &mut Binder) -> PatId {
        self.bind(name_of(name), name.syntax().text_range(), binder)
    }

    fn bind(&mut self, name: Name, range: TextRange, binder: &mut Binder) -> PatId {
        let pat = self.add_pat(Pat::Wildcard, range);
        if let Some(first) = binder.by_name.get(&name) {
            let first = self.phrase.span(self.map.pat(self.body[*first].pat));
            let diagnostic = Diagnostic::new(
                Code::DuplicateBinding,
                range,
                format!("`{name}` is bound twice here"),
            )
            .label(first, "first bound here")
            .help("give each its own name; to ask for equal parts, compare them after `when`");
            self.map.diagnostics.push(diagnostic);
        }
        let shared = binder.alternatives.iter().rev().find_map(|names| names.get(&name)).copied();
        let binding = shared.unwrap_or_else(|| {
            self.body.bindings.alloc(Binding {
                shadows: self.scopes.innermost(&name).map(|(binding, _)| binding),
                name: name.clone(),
                kind: binder.kind,
                pat,
                introducer: binder.introducer,
                function: self.function,
            })
        });
        binder.by_name.insert(name, binding);
        binder.bound.push(binding);
        self.body.pats[pat] = Pat::Var(binding);
        pat
    }
}

/// Those of `bindings` that are among `others`, and those that are not.
fn split_by_presence(
    bindings: &[BindingId],
    others: &[BindingId],
) -> (Vec<BindingId>, Vec<BindingId>) {
    let others: FxHashSet<_> = others.iter().collect();
    bindings.iter().partition(|it| others.contains(it))
}

fn missing() -> Pat {
    Pat::Missing(Box::default())
}
