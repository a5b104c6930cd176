//! Substitution never captures: it agrees with substitution on terms that have no names to clash.

use hir::tree::{Form, Substitution, Term};

use super::agreement::seeds;
use super::parsed;
use crate::generate;

/// A λ-term whose bound variables are de Bruijn indices.
#[derive(Clone, Debug, PartialEq)]
enum Nameless {
    Free(String),
    Bound(usize),
    Fun(Box<Nameless>),
    Apply(Box<[Nameless; 2]>),
}

/// With `replacement` for the free `x`.
fn nameless(term: &Term, bound: &[&str], replacement: Option<&Nameless>) -> Nameless {
    match term.form() {
        Form::Var(name) => match (bound.iter().rev().position(|it| it == name), replacement) {
            (Some(index), _) => Nameless::Bound(index),
            (None, Some(replacement)) if name == "x" => replacement.clone(),
            (None, _) => Nameless::Free(name.to_string()),
        },
        Form::Fun { .. } => {
            let bound = [bound, &[term[0].variable().unwrap()]].concat();
            Nameless::Fun(Box::new(nameless(&term[1], &bound, replacement)))
        }
        _ => Nameless::Apply(Box::new(
            [0, 1].map(|index| nameless(&term[index], bound, replacement)),
        )),
    }
}

#[test]
fn substitution_never_captures() {
    let mut renamings = 0;
    for seed in seeds(500) {
        let [term, argument] =
            [2 * seed, 2 * seed + 1].map(|seed| parsed(&generate::lambda_term(seed)));
        let mut substitution = Substitution::default();
        let result = substitution.apply(&term, &[("x".into(), argument.clone())]).unwrap();
        let expected = nameless(&term, &[], Some(&nameless(&argument, &[], None)));
        assert_eq!(
            nameless(&parsed(&hir::print::term(&result)), &[], None),
            expected,
            "{term:?} [x := {argument:?}]"
        );
        renamings += substitution.renamings.len();
    }
    assert!(renamings > 100);
}

#[test]
fn every_binder_is_renamed_where_it_must_be_and_nowhere_else() {
    let substituted = |text: &str| {
        let result = Substitution::default().apply(&parsed(text), &[("x".into(), parsed("y"))]);
        hir::print::term(&result.unwrap())
    };
    for (text, expected) in [
        ("fun y -> y", "fun y -> y"),
        ("fun y -> x y y'", "fun y1 -> y y1 y'"),
        ("let y = x y in x y", "let y' = y y in y y'"),
        ("let rec y = x y and x = y in x", "let rec y = x y and x = y in x"),
        ("let rec y = fun z -> x y in y", "let rec y' = fun z -> y y' in y'"),
        (
            "match y with (A y | B y) as z when y -> x | x -> x",
            "match y with A y' | B y' as z when y' -> y | x -> x",
        ),
        ("for y = x to y do x y done", "for y' = y to y do y y' done"),
    ] {
        assert_eq!(substituted(text), expected);
    }
}

#[test]
fn a_term_with_very_many_free_variables_is_no_exception() {
    let names: String = (0..300).map(|it| format!(" v{it}")).collect();
    let result = Substitution::default()
        .apply(&parsed("fun v299 -> x"), &[("x".into(), parsed(&names))])
        .unwrap();
    assert_eq!(hir::print::term(&result), format!("fun v' ->{names}"));
    assert_eq!(result.free_names().len(), 300);
}
