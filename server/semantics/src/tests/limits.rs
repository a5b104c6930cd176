//! Runaway programs end at a limit, and large ones work.

use super::{by_the_rules, inquiry};
use crate::derivation::{self, Format};
use crate::reduction;

const RUNAWAYS: &[&str] = &[
    "let rec f x = f x in f 0",
    "let rec f x = 1 + f x in f 0",
    "let rec f l = f (0 :: l) in f []",
    "let rec f s = f (s ^ s) in f \"a\"",
    "let rec f x = f (x, x) in f 0",
    "let rec f k = f (fun x -> k (k x)) in f succ",
    "(λx. x x x) (λx. x x x)",
    "while true do ignore (ref 0) done",
    "let rec a = 1 :: a and b = 1 :: b in a = b",
];

#[test]
fn a_runaway_program_ends_with_a_partial_answer() {
    for text in RUNAWAYS {
        for settings in
            ["fuel=20000", "fuel=20000 model=subst strategy=need", "fuel=20000 scope=dynamic"]
        {
            let derivation =
                inquiry(settings, text).derive(derivation::Options::default()).unwrap();
            assert!(format!("{:?}", derivation.failure).contains("Limit"), "{settings}: {text}");
            assert!(
                derivation.render(Format::Tree, None).contains("cut off here"),
                "{settings}: {text}"
            );
        }
        for settings in ["fuel=300", "fuel=300 strategy=normal", "fuel=300 strategy=need"] {
            let options = reduction::Options { max_bytes: 1 << 18, ..Default::default() };
            let reduction = inquiry(settings, text).reduce(&options).unwrap();
            assert!(format!("{:?}", reduction.failure).contains("Limit"), "{settings}: {text}");
        }
    }
}

#[test]
fn deep_recursion_is_a_limit_and_a_long_loop_is_not() {
    let sum = |n| {
        by_the_rules(
            "fuel=10000000",
            &format!("let rec f n = if n = 0 then 0 else 1 + f (n - 1) in f {n}"),
        )
        .0
    };
    assert_eq!(sum(50_000), Ok("50000".into()));
    assert_eq!(sum(300_000), Err("Limit(Depth(200000))".into()));
    let build = "let rec f n l = if n = 0 then l else f (n - 1) (n :: l) in List.hd (List.rev (f 250000 []))";
    assert_eq!(by_the_rules("fuel=10000000", build).0, Ok("250000".into()));
}

#[test]
fn an_interrupt_stops_every_inquiry() {
    let inquiry = inquiry("", "while true do ignore (ref 0) done");
    inquiry.interrupt.raise();
    assert!(inquiry.derive(Default::default()).is_err());
    assert!(inquiry.reduce(&Default::default()).is_err());
    assert!(inquiry.compare().is_err());
}
