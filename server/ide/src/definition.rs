//! Go to definition, go to type definition, and references.

use hir::Database;
use syntax::{TextRange, TextSize};
use types::{Shape, Type};

use crate::symbol::Symbol;
use crate::target::Target;

/// How many parts of a type are searched for names. A type can be exponentially large.
const MAX_TYPE_PARTS: usize = 200;

/// The binder of the name at `offset`, unless it is in the library.
pub fn definition(db: &Database, offset: TextSize) -> Option<TextRange> {
    db.file_range(Symbol::at(db, offset)?.binder(db)?)
}

/// Every place that names what is named at `offset`.
pub fn references(db: &Database, offset: TextSize, with_binder: bool) -> Vec<TextRange> {
    let mentions = Symbol::at(db, offset).map(|it| it.mentions(db)).unwrap_or_default();
    mentions.into_iter().filter(|it| with_binder || !it.is_binder).map(|it| it.range).collect()
}

/// The file's own types that occur in the type of the term at `offset`. A function's result
/// comes before its parameters.
pub fn type_definitions(db: &Database, offset: TextSize) -> Vec<TextRange> {
    let ty = match Symbol::at(db, offset) {
        Some(Symbol::Declared { namespace: hir::Namespace::Type, .. }) => {
            return definition(db, offset).into_iter().collect();
        }
        Some(member @ Symbol::Declared { .. }) => member.ty(db),
        _ => Target::at(db, offset).and_then(|Target { place, .. }| match place.node {
            eval::Node::Expr(expr) => Type::of_expr(db, place.phrase, expr),
            eval::Node::Pat(pat) => Type::of_pat(db, place.phrase, pat),
        }),
    };
    let (mut pending, mut found) = (Vec::from_iter(ty), Vec::new());
    for _ in 0..MAX_TYPE_PARTS {
        let Some(ty) = pending.pop() else { break };
        match ty.shape(db) {
            Shape::Variable | Shape::Unknown => {}
            Shape::Arrow(parameter, result) => pending.extend([parameter, result]),
            Shape::Tuple(items) => pending.extend(items.into_iter().rev()),
            Shape::Named { definition, arguments } => {
                let span = definition.span(db, hir::Namespace::Type);
                let range = span.and_then(|it| db.file_range(it));
                found.extend(range.filter(|it| !found.contains(it)));
                pending.extend(arguments.into_iter().rev());
            }
        }
    }
    found
}

#[cfg(test)]
mod tests {
    use crate::fixture::Fixture;

    #[track_caller]
    fn check(text: &str, expected: &str) {
        let fixture = Fixture::new(text);
        assert_eq!(fixture.marked(super::definition(&fixture.db, fixture.offset())), expected);
    }

    #[test]
    fn goes_to_the_binder_in_scope() {
        check("let x = 1 in let x = x$0 in x", "let «x» = 1 in let x = x in x");
        check("let x = 1\nlet x = 2\nlet y = $0x", "let x = 1\nlet «x» = 2\nlet y = x");
        check("let rec f n = $0f n", "let rec «f» n = f n");
        check("let ( +! ) a = a;; 1 $0+! 2", "let «( +! )» a = a;; 1 +! 2");
        check("type t = A | B;; $0B", "type t = A | «B»;; B");
        check("let a = (1 +\nlet b = $0a", "let «a» = (1 +\nlet b = a");
        check("$0succ 1", "succ 1");
    }

    #[test]
    fn follows_the_choice_that_types_make() {
        check("type a = X type b = X;; ($0X : a)", "type a = «X» type b = X;; (X : a)");
        check("type a = X and b = X;; ($0X : b)", "type a = X and b = «X»;; (X : b)");
        check(
            "type a = {n : int} type b = {n : int};; fun (r : a) -> r.$0n",
            "type a = {«n» : int} type b = {n : int};; fun (r : a) -> r.n",
        );
        check(
            "type a = {n : int} type b = {n : int};; fun ({$0n = k} : a) -> k",
            "type a = {«n» : int} type b = {n : int};; fun ({n = k} : a) -> k",
        );
    }

    #[test]
    fn finds_references_in_every_namespace() {
        let check = |text, expected| {
            let fixture = Fixture::new(text);
            let found = super::references(&fixture.db, fixture.offset(), true);
            assert_eq!(fixture.marked(found), expected);
        };
        check("type 'a t = N of 'a $0t;; (_ : int t)", "type 'a «t» = N of 'a «t»;; (_ : int «t»)");
        check("type t = int type nonrec t = $0t", "type «t» = int type nonrec t = «t»");
        check(
            "type p = {$0x : int};; fun {x} -> {x}.x",
            "type p = {«x» : int};; fun {«x»} -> {«x»}.«x»",
        );
        check(
            "exception $0E\nlet f = try (raise E\nlet g = E",
            "exception «E»\nlet f = try (raise «E»\nlet g = «E»",
        );
    }

    #[test]
    fn goes_to_the_types_of_a_term() {
        let check = |text: &str, expected: &str| {
            let fixture = Fixture::new(&format!("type a = A type b = {{f : a}}\n{text}"));
            let found = super::type_definitions(&fixture.db, fixture.offset());
            let names: Vec<_> = found.iter().map(|it| &fixture.db.text()[*it]).collect();
            assert_eq!(names.join(" "), expected);
        };
        check("let $0xs = [A]", "a");
        check("let $0make f = {f}", "b a");
        check("let get r = r.$0f", "a b");
        check("let x = let $0y = A in (y +", "a");
        check("let $0n = 1", "");
    }
}
