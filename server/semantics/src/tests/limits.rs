//! Runaway programs end at a limit, and large ones work.

use eval::Cause;
use eval::limits::{Limit, Space};

use super::inquiry;
use crate::derivation::{self, Format};
use crate::inquiry::Start;
use crate::{Inquiry, reduction};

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

/// With the usual limits of a thousand rules, and a fifth of that in a comparison.
fn with_little_fuel(settings: &str, text: &str) -> Inquiry {
    Inquiry { fuel: 40_000, ..inquiry(settings, text) }
}

#[test]
fn a_program_that_ends_gets_the_rules_that_it_needs() {
    let lets: String = (1..=600).map(|n| format!("let x{n} = x{} + 1 in ", n - 1)).collect();
    let upto = "let rec upto n l = if n = 0 then l else upto (n - 1) (n :: l)";
    for (text, answer) in [
        (
            format!(
                "let rec id n = if n = 0 then 0 else id (n - 1);; let x0 = id 100 in {lets}x600"
            ),
            "600",
        ),
        ("let rec sum n = if n = 0 then 0 else n + sum (n - 1) in sum 5000".to_owned(), "12502500"),
        (format!("{upto};; let l = upto 2000 [];; l = upto 2000 []"), "true"),
        (format!("List.length [{}]", "0; ".repeat(3000)), "3000"),
    ] {
        for settings in ["", "model=subst", "strategy=need"] {
            let inquiry = with_little_fuel(settings, &text);
            let evaluated = inquiry.evaluate(100, true).unwrap().unwrap();
            assert_eq!(evaluated.result.as_deref(), Ok(answer), "{settings}");

            let options = reduction::Options { max_bytes: 1 << 12, ..Default::default() };
            let reduction = inquiry.reduce(&options).unwrap();
            let last = reduction.steps.last().unwrap();
            assert_eq!((last.term.as_str(), &reduction.failure), (answer, &None), "{settings}");
            assert!(reduction.render().contains("abridged"), "{settings}");
        }
        let inquiry = with_little_fuel("", &text);
        let root = inquiry.derive(Default::default()).unwrap().whole.root.unwrap();
        assert_eq!(root.value.as_deref(), Some(answer));
        assert_eq!(inquiry.compare().unwrap()[0].result.as_deref(), Ok(answer));
    }
}

#[test]
fn a_derivation_says_when_it_is_abridged() {
    let is_abridged = |depth, n| {
        let text = format!("let rec f n = if n = 0 then 0 else f (n - 1) in f {n}");
        let options = derivation::Options { depth, ..Default::default() };
        inquiry("", &text).derive(options).unwrap().render(Format::Text, None).contains("abridged")
    };
    assert!(is_abridged(None, 300) && !is_abridged(None, 30) && !is_abridged(Some(3), 300));
}

#[test]
fn an_endless_loop_gets_no_more_than_the_usual_limit() {
    let cause = |settings, text| {
        let evaluated = with_little_fuel(settings, text).evaluate(100, true).unwrap().unwrap();
        evaluated.result.unwrap_err().cause
    };
    let usual = Cause::Limit(Limit::Steps(1000));
    assert_eq!(cause("", "let rec f n = f (n + 1) in f 0"), usual);
    // It ends by value, but so soon that this says nothing for call by need.
    assert_eq!(
        cause("strategy=need", "let r = ref 0 in let _ = incr r in while !r = 0 do () done"),
        usual
    );
}

#[test]
fn a_stack_overflow_can_be_caught_but_the_limit_of_the_rules_cannot() {
    // Starts with room for a hundred calls, or for as many rules.
    let run = |is_stepping: bool, depth: Option<usize>, text: &str| {
        let inquiry = inquiry("", text);
        let new_machine =
            || if is_stepping { inquiry.machine().stepping() } else { inquiry.machine() };
        let Start { mut machine, env, term, mut allowance, .. } =
            inquiry.start(&inquiry.allowances(1).unwrap(), &new_machine).unwrap();
        allowance.depth = depth.unwrap_or(allowance.depth);
        machine.refuel(allowance, &inquiry.interrupt);
        machine.bounds.nesting.calls =
            if depth.is_none() { Space::default().calls as u32 - 100 } else { 0 };
        let result = term.and_then(|term| match is_stepping {
            true => machine.normal_form(&term),
            false => machine.eval(env, &term),
        });
        match result {
            Ok(value) => Ok(machine.brief(&value)),
            Err(stop) => Err(machine.failure(stop).unwrap().cause),
        }
    };
    let f = "let id x = x in let rec f n = if n = 0 then 0 else fst (id 1 + (0 + f (n - 1)), 0) in";
    let caught = |n| format!("{f} try f {n} with Stack_overflow -> -1");
    for is_stepping in [false, true] {
        assert_eq!(run(is_stepping, None, &caught(95)), Ok("95".into()));
        assert_eq!(run(is_stepping, None, &caught(105)), Ok("-1".into()));
        assert_eq!(run(is_stepping, None, &format!("{f} f 105")), Err(Cause::Limit(Limit::Stack)));
        assert_eq!(run(is_stepping, Some(100), &caught(95)), Err(Cause::Limit(Limit::Depth(100))));
    }
}

#[test]
fn an_interrupt_stops_every_inquiry() {
    let inquiry = inquiry("", "while true do ignore (ref 0) done");
    inquiry.interrupt.raise();
    assert!(inquiry.derive(Default::default()).is_err());
    assert!(inquiry.reduce(&Default::default()).is_err());
    assert!(inquiry.compare().is_err());
}
