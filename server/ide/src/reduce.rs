//! "β-reduce here" and "η-reduce".
//!
//! ```text
//! (fun x -> fun y -> x + y) y      ⇒  fun y' -> y + y'
//! fun x -> f x                     ⇒  f
//! ```

use hir::settings::{Scoping, Strategy};
use hir::tree::{AsWritten, Builder, Form, Substitution, Term};
use hir::{Body, Database, Expr, ExprId, Fix, Item, Phrase, Variable, print};
use syntax::{SyntaxKind, TextRange, TextSize};

/// Editors ask on every cursor move, so a larger redex is not offered.
const MAX_EXPRESSIONS: usize = 5_000;

/// The innermost redex of each kind around `range`, contracted.
pub fn reductions(db: &Database, range: TextRange) -> Vec<Fix> {
    let (phrase, start) = db.phrase_at(range.start());
    let (body, map) = (hir::body(db, phrase), hir::source_map(db, phrase));
    let Some(inner) =
        map.expr_covering(range - start).filter(|_| !body.has_syntax_error && !body.is_opaque)
    else {
        return Vec::new();
    };
    let around = || {
        let all = std::iter::once(inner).chain(body.ancestors(inner));
        all.take_while(|it| body.subtree(*it).len() <= MAX_EXPRESSIONS).map(|expr| Redex {
            db,
            phrase,
            start,
            body,
            expr,
        })
    };
    around().find_map(|it| it.beta()).into_iter().chain(around().find_map(|it| it.eta())).collect()
}

struct Redex<'a> {
    db: &'a Database,
    phrase: Phrase,
    start: TextSize,
    body: &'a Body,
    expr: ExprId,
}

impl Redex<'_> {
    fn beta(&self) -> Option<Fix> {
        let Expr::Apply { callee, .. } = &self.body[self.expr] else { return None };
        matches!(self.body[*callee], Expr::Fun { .. }).then_some(())?;
        let term = self.term();
        let (function, arguments) = term.spine(usize::MAX)?;
        let (argument, rest) = arguments.split_first()?;
        let bindings = match function[0].essence().form() {
            Form::Var(name) => vec![(name.clone(), (*argument).clone())],
            Form::Hole => Vec::new(),
            _ => return None,
        };
        let reduct = Substitution::default().apply(&function[1], &bindings).ok()?;
        let reduct =
            rest.iter().fold(reduct, |all, it| Term::new(Form::APPLY, [all, (*it).clone()]));

        // By value, an argument that still has work to do would do it later, twice, or never.
        let is_by_name = matches!(self.db.settings().strategy, Strategy::Name | Strategy::Normal);
        let has_open =
            self.body.subtree(self.expr).any(|it| matches!(self.body[it], Expr::Open { .. }));
        Some(self.fix("β-reduce here", (is_by_name || is_value(argument)) && !has_open, &reduct))
    }

    fn eta(&self) -> Option<Fix> {
        let Expr::Fun { params, result: None, body, .. } = &self.body[self.expr] else {
            return None;
        };
        let Expr::Apply { callee, arguments, .. } = &self.body[*body] else { return None };
        let term = self.term();
        let heads: Vec<_> =
            std::iter::successors(Some(&term), |it| it.parts().get(1)).take(params.len()).collect();
        let (last, earlier) = heads.split_last()?;
        let function = semantics::eta_reduct(last)?;
        let reduct = earlier
            .iter()
            .rev()
            .fold(function, |inner, head| head.with_parts(vec![head[0].clone(), inner]));

        // The function is now evaluated before the call, so it must have its value by then.
        let is_ready = arguments.len() == 1
            && match self.body[*callee] {
                Expr::Var(Variable::Local(binding)) => !self.is_being_defined(binding),
                Expr::Var(_) | Expr::Fun { .. } | Expr::Function(_) => true,
                _ => false,
            };
        Some(self.fix(
            "η-reduce",
            is_ready || self.db.settings().strategy == Strategy::Normal,
            &reduct,
        ))
    }

    fn is_being_defined(&self, binding: hir::BindingId) -> bool {
        match self.body[binding].introducer.map(|it| &self.body[it]) {
            Some(Expr::Let { body, .. }) => !self.body.contains(*body, self.expr),
            Some(Expr::Rec { .. }) | None => true,
            Some(_) => false,
        }
    }

    fn term(&self) -> Term {
        Builder { body: self.body, meanings: &mut AsWritten }.expr(self.expr)
    }

    fn fix(&self, title: &str, keeps_result: bool, reduct: &Term) -> Fix {
        let map = hir::source_map(self.db, self.phrase);
        let (bare, enclosed) = (map.expr(self.expr), map.expr_with_parentheses(self.expr));
        let code = print::term(reduct);
        let root = self.phrase.syntax(self.db).syntax();
        let is_head = matches!(self.body[self.expr], Expr::Fun { .. })
            && syntax::token_at(&root, bare.start())
                .is_some_and(|it| !matches!(it.text(), "fun" | "λ" | "\\"));
        // A λ can be a last argument with no parentheses, and an application cannot.
        let parent = self.body.ancestors(self.expr).next();
        let is_argument = parent.is_some_and(|it| self.body[it].takes_as_argument(self.expr));
        let is_tight = reduct.variable().is_some()
            || (*reduct.form() == Form::APPLY && !is_argument)
            || code.bytes().all(|it| it.is_ascii_digit());
        let is_atom = is_tight && reduct.parts().is_empty() && !self.touches_word(enclosed);
        let replaced = if is_atom { enclosed } else { bare };
        let code = match () {
            _ if is_head => format!("= {code}"),
            _ if bare != enclosed
                || self.stands_alone()
                || is_tight && !self.touches_word(bare) =>
            {
                code
            }
            _ => format!("({code})"),
        };

        let tokens = self.db.text()[replaced + self.start]
            .contains("(*")
            .then(|| root.descendants_with_tokens().filter_map(|it| it.into_token()));
        let comments = tokens.into_iter().flatten().filter(|it| {
            it.kind() == SyntaxKind::COMMENT && replaced.contains_range(it.text_range())
        });
        let text = comments.map(|comment| format!("{} ", comment.text())).chain([code]).collect();
        let keeps_result = keeps_result && self.db.settings().scope == Scoping::Lexical;
        let title = if keeps_result {
            title.to_owned()
        } else {
            format!("{title} (may change the result)")
        };
        Fix { title, edits: vec![(replaced + self.start, text)] }
    }

    /// Whether it is all of a phrase or of a definition's value, where anything may stand.
    fn stands_alone(&self) -> bool {
        match self.body.ancestors(self.expr).next().map(|parent| &self.body[parent]) {
            None => matches!(self.body.item, Item::Expr(_) | Item::Let(_)),
            Some(Expr::Let { body, .. }) => *body != self.expr,
            Some(_) => false,
        }
    }

    /// Whether a word would run into what replaces `range`, as the `then` of `then(fun x -> x) 1`.
    fn touches_word(&self, range: TextRange) -> bool {
        let (text, range) = (self.db.text(), range + self.start);
        let is_word = |it: char| it.is_alphanumeric() || matches!(it, '_' | '\'');
        text[..range.start().into()].ends_with(is_word)
            || text[range.end().into()..].starts_with(is_word)
    }
}

/// Whether evaluating it does nothing but give a value.
fn is_value(term: &Term) -> bool {
    match term.essence().form() {
        Form::Literal(_)
        | Form::Var(_)
        | Form::Named { .. }
        | Form::Fun { .. }
        | Form::Function => true,
        Form::Constructor { .. } | Form::Tuple { .. } | Form::List | Form::Cons => {
            syntax::deeper(|| term.essence().parts().iter().all(is_value))
        }
        _ => false,
    }
}

#[cfg(test)]
mod tests {
    use expect_test::expect;

    use crate::fixture::Fixture;

    #[test]
    fn contracts_the_redex_and_says_when_the_result_may_change() {
        let offers = |marked: &str| {
            let fixture = Fixture::new(marked);
            let fixes = super::reductions(&fixture.db, fixture.range).into_iter();
            fixes
                .map(|fix| format!("{}: {}\n", fix.title, fixture.edited(fix.edits)))
                .collect::<String>()
        };
        let sources = [
            "let y = 1 in ($0fun x -> fun y -> x + y) y",
            "2 * (λx y. x + y) $01 3",
            "2 * (fun x -> x (* one *) + x) $01",
            "(fun x -> x + x) ($0print_int 1; 2)",
            "(* nanocaml: strategy=name *) (fun x -> 0) ($0print_int 1)",
            "(* nanocaml: scope=dynamic *) (fun x -> f 0) $01",
            "if true then(fun x -> x) $01 else 2",
            "List.map (fun $0x -> succ x) []",
            "List.map λ$0x. max 1 x",
            "let add a b = $0max a b",
            "let rec f = fun $0x -> f x",
            "fun $0x -> x x",
            "(fun (a, b) -> a) $0p",
        ];
        expect![[r#"
            β-reduce here: let y = 1 in (fun y' -> y + y')
            β-reduce here: 2 * (λy. 1 + y) 3
            β-reduce here: 2 * (* one *) (1 + 1)
            β-reduce here (may change the result): (print_int 1; 2) + (print_int 1; 2)
            β-reduce here: (* nanocaml: strategy=name *) 0
            β-reduce here (may change the result): (* nanocaml: scope=dynamic *) f 0
            β-reduce here: if true then(1) else 2
            η-reduce: List.map succ []
            η-reduce (may change the result): List.map (max 1)
            η-reduce (may change the result): let add = fun a -> max a
            η-reduce (may change the result): let rec f = f
        "#]]
        .assert_eq(&sources.map(offers).concat());
    }
}
