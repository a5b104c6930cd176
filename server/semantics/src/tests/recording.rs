//! The interpreter records, for each expression and variable, the values that the rules give it.

use eval::{Console, Interrupt, Mode, Node, Place, Program, Sample, Samples};
use hir::settings::FileKind;
use hir::{Body, Database, Expr, Literal, Pat, PatId};

use super::agreement::seeds;
use crate::{Session, generate};

const FUEL: u64 = 1_000_000;

fn shown(samples: Samples, show: impl Fn(Sample) -> String) -> (u64, Vec<String>) {
    // The two name a recursive closure's captures differently.
    let data = |sample| show(sample).split("<<").take(1).collect();
    (samples.count, samples.first.into_iter().chain(samples.last).map(data).collect())
}

/// Leaves out where the two differ on purpose.
fn recorded_nodes(body: &Body) -> Vec<Node> {
    let (mut callees, mut early_params) = (Vec::new(), Vec::<PatId>::new());
    for expr in body.exprs.values() {
        match expr {
            Expr::Apply { callee, .. } => callees.push(*callee),
            // The interpreter sees a parameter only once its function has all its arguments.
            Expr::Fun { params, .. } => early_params.extend(params.iter().rev().skip(1)),
            _ => {}
        }
    }
    let exprs = body.exprs.iter().filter(|(id, expr)| match expr {
        // Operators and their small operands are parts of instructions.
        Expr::Literal(Literal::Int(_)) | Expr::Var(hir::Variable::Outer(_)) => false,
        // The rules take `let rec f x = …` and `(+) 1 2` whole.
        Expr::Fun { .. } => false,
        Expr::Apply { .. } => !callees.contains(id),
        _ => true,
    });
    let variables =
        body.pats.iter().filter(|(id, it)| matches!(it, Pat::Var(_)) && !early_params.contains(id));
    exprs.map(|(id, _)| Node::Expr(id)).chain(variables.map(|(id, _)| Node::Pat(id))).collect()
}

/// Returns how many places had values.
fn compare(text: &str) -> usize {
    let db = Database::new(text, FileKind::NanoCaml);
    let (program, interrupt) = (Program::new(&db, "test"), Interrupt::default());
    let mut rules = Session::new(program.clone(), FUEL, Mode::Recorded, Console::default());
    while rules.run_next(&interrupt).unwrap().is_some() {}
    let mut interpreter = eval::Session::new(Mode::Recorded, Console::default());
    interpreter.load(program, FUEL);
    while interpreter.run_next(&interrupt).unwrap().is_some() {}

    let mut compared = 0;
    for (phrase, start) in db.phrases() {
        for node in recorded_nodes(hir::body(&db, phrase)) {
            let (place, map) = (Place { phrase, node }, hir::source_map(&db, phrase));
            let expected = shown(rules.samples(place), |it| rules.show(it, 200));
            let found = shown(interpreter.samples(place), |it| interpreter.show(it, 200));
            let range = match node {
                Node::Expr(expr) => map.expr(expr),
                Node::Pat(pat) => map.pat(pat),
            };
            assert_eq!(found, expected, "`{}` at {range:?} of {text}", &text[range + start]);
            compared += usize::from(found.0 > 0);
        }
    }
    compared
}

#[test]
fn random_programs_record_what_the_rules_do() {
    let compared: usize = seeds(200).map(|seed| compare(&generate::program(seed, false))).sum();
    assert!(compared > 10 * seeds(200).end as usize);
}

#[test]
fn conditions_that_became_jumps_keep_their_values() {
    let long = (1..12).map(|n| format!("n <> {n}")).collect::<Vec<_>>().join(" && ");
    for condition in
        ["n < 3", "not (n < 3 || n = 7)", "n > 1 && (even n || n > 8) && not (n = 4)", &long]
    {
        let text = format!(
            "let even n = n mod 2 = 0
             let f n = if {condition} then n else -n
             let g = function n when {condition} -> 1 | _ -> 0;;
             for n = 0 to 14 do ignore (f n + g n); ignore ({condition}) done"
        );
        assert!(compare(&text) > 20);
    }
}

#[test]
fn values_before_a_failure_are_kept() {
    assert!(
        compare("let f a b = let c = a + b in (c, a / b);; (try f 1 0 with _ -> f 2 1); f 1 true")
            > 10
    );
}
