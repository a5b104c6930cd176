//! Document highlight: a name's binder and uses, or a function's free variables.

use hir::{Database, Expr};
use syntax::{SyntaxKind, TextRange, TextSize};

use crate::symbol::Symbol;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Occurrence {
    pub range: TextRange,
    pub is_binder: bool,
}

pub fn occurrences(db: &Database, offset: TextSize) -> Vec<Occurrence> {
    let of_name = || {
        let mentions = Symbol::at(db, offset)?.mentions(db).into_iter();
        Some(mentions.map(|it| Occurrence { range: it.range, is_binder: it.is_binder }).collect())
    };
    let before = || free_variables(db, offset.checked_sub(1.into())?);
    free_variables(db, offset).or_else(of_name).or_else(before).unwrap_or_default()
}

/// The uses of the free variables of the function whose keyword is at `offset`. As in a printed
/// closure, the library's names do not count.
fn free_variables(db: &Database, offset: TextSize) -> Option<Vec<Occurrence>> {
    let (phrase, start) = db.phrase_at(offset);
    let keyword = syntax::token_at(&phrase.syntax(db).syntax(), offset - start)?;
    if !matches!(keyword.kind(), SyntaxKind::FUN_KW | SyntaxKind::LAMBDA | SyntaxKind::FUNCTION_KW)
    {
        return None;
    }
    let (body, map) = (hir::body(db, phrase), hir::source_map(db, phrase));
    let function = map.expr_covering(keyword.text_range())?;
    if !matches!(body[function], Expr::Fun { .. } | Expr::Function(_)) {
        return None;
    }
    let is_users =
        |variable| Symbol::of_variable(db, phrase, variable).is_none_or(|it| !it.is_library(db));
    let uses = body.free_uses(function).filter(|(_, variable)| is_users(*variable));
    Some(
        uses.map(|(usage, _)| Occurrence { range: map.expr(usage) + start, is_binder: false })
            .collect(),
    )
}

#[cfg(test)]
mod tests {
    use crate::fixture::Fixture;

    #[track_caller]
    fn check(text: &str, expected: &str) {
        let fixture = Fixture::new(text);
        let found = super::occurrences(&fixture.db, fixture.offset());
        assert_eq!(fixture.marked(found.iter().map(|it| it.range)), expected);
    }

    #[test]
    fn a_name_shows_its_binder_and_exactly_its_uses() {
        check("let $0x = 1 in x + (let x = x in x)", "let «x» = 1 in «x» + (let x = «x» in x)");
        check(
            "let a = 1\nlet b = a$0+a\nlet a = a\nlet c = a",
            "let «a» = 1\nlet b = «a»+«a»\nlet a = «a»\nlet c = a",
        );
        check("function A x | B x -> $0x", "function A «x» | B «x» -> «x»");
    }

    #[test]
    fn a_function_keyword_shows_its_free_variables() {
        check(
            "let g = 1;; λx. $0λy. succ x + y + g + z",
            "let g = 1;; λx. λy. succ «x» + y + «g» + «z»",
        );
        check(
            "let d = 2 in fun$0 x -> let e = d in e + x",
            "let d = 2 in fun x -> let e = «d» in e + x",
        );
    }
}
