//! Each question is asked at `$0`.

use std::sync::{Arc, Barrier};

use eval::{Interrupt, Program};
use expect_test::expect;
use hir::settings::Overrides;
use semantics::derivation::Format;
use semantics::{Inquiry, reduction};

use super::{About, Question, Refusal, worker};
use crate::fixture::Fixture;

fn ask<T>(marked: &str, ask: impl FnOnce(&Question) -> Result<T, Refusal>) -> Result<T, Refusal> {
    let Fixture { db, range } = &Fixture::new(marked);
    let (about, interrupt) = (About::Expression(*range), &Interrupt::default());
    ask(&Question {
        db,
        name: "test.ncaml",
        about,
        overrides: Overrides::default(),
        fuel: 2_000_000,
        interrupt,
    })
}

fn derivation(marked: &str) -> String {
    ask(marked, |it| it.derive(Default::default())).unwrap().render(Format::Text)
}

fn steps(marked: &str, choices: &[Option<usize>]) -> String {
    let options = reduction::Options { choices: choices.to_vec(), ..Default::default() };
    ask(marked, |it| it.step(&options)).unwrap().content.render()
}

#[test]
fn a_place_has_the_environment_of_the_first_arrival() {
    let source = "let d = 2;; let f x = $0x + d;; let d = 9;; f 5, f 6";
    expect![[r#"
        <[d->2, x->5], x + d> ==> 7         (op rule)
          because <[d->2, x->5], x> ==> 5   (variable rule)
          and <[d->2, x->5], d> ==> 2       (variable rule)
          and 5 + 2 is 7
                 5 + d
                     ^
        unfold → 5 + 2
                     ~
                 ^^^^^
            op → 7
                 ~
    "#]]
    .assert_eq(&(derivation(source) + &steps(source, &[])));
}

#[test]
fn code_that_never_ran_has_only_the_top_level() {
    let answer = ask("let d = 2;; let f x = $0d + x", |it| it.derive(Default::default())).unwrap();
    assert!(!answer.content.is_reached);
    expect![[r#"
        <[d->2], d + x> ==> ?         (op rule)
          because <[d->2], d> ==> 2   (variable rule)
          and <[d->2], x> ==> ?       (variable rule)  <-- stuck here
        `x` is unbound at the moment when it is used"#]]
    .assert_eq(&(answer.render(Format::Text) + &answer.error.unwrap().message));
}

#[test]
fn an_error_that_the_run_never_meets_is_still_reported() {
    let error = ask("$0λx. λy. xy$0", |it| it.step(&Default::default())).unwrap().error.unwrap();
    assert!(error.code == "unbound-variable" && error.message.contains("x y"), "{}", error.message);
}

#[test]
fn any_redex_can_be_chosen_between_the_steps_of_the_strategy() {
    let source = "(* nanocaml: strategy=normal *) $0(λa. a) (λx. (λy. y) ((λz. z) x))$0";
    expect![[r#"
               (λa. a) (λx. (λy. y) ((λz. z) x))
               ^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^
        beta → λx. (λy. y) ((λz. z) x)
               ~~~~~~~~~~~~~~~~~~~~~~~
                            ^^^^^^^^^
        beta → λx. (λy. y) x
                           ~
                   ^^^^^^^^^
        beta → λx. x
                   ~
    "#]]
    .assert_eq(&steps(source, &[None, Some(1)]));
}

#[test]
fn a_comparison_names_each_setting_that_matters() {
    let source = "let n = ref 0;; let next () = incr n; !n;;
        $0let k = 1 in let f x = x - x + k in let k = 2 in (f (next ()), next ())$0";
    expect![[r#"
          scope    strategy  order     rules  result
          lexical  value     left         33  (1, 2)
        ≠ lexical  value     right        33  (1, 1)
        ≠ lexical  name      left         39  (0, 3)
        ≠ lexical  name      right        39  (2, 1)
          lexical  need      left         31  (1, 2)
        ≠ lexical  need      right        31  (1, 1)
        ≠ dynamic  value     left         33  (2, 2)
        ≠ dynamic  value     right        33  (2, 1)
        ≠ dynamic  name      left         39  (1, 3)
        ≠ dynamic  name      right        39  (3, 1)
        ≠ dynamic  need      left         31  (2, 2)
        ≠ dynamic  need      right        31  (2, 1)

        The scope matters: lexical scope gives (1, 2); dynamic scope gives (2, 2).
        The strategy matters: call by value gives (1, 2); call by name gives (0, 3); call by need gives (1, 2).
        The order matters: left to right gives (1, 2); right to left gives (1, 1).
    "#]].assert_eq(&ask(source, |it| it.compare()).unwrap().content.render());
}

#[test]
fn a_diagram_shows_capture_and_sharing() {
    let source = "let c = ref 0;; let get () = !c;; let alias = c;; let c = 1;; let f y = ($0y, get);; f [alias]";
    expect![[r#"
        c = loc1   (shadowed)
        get = cl1
        alias = loc1
        c = 1
        y = [loc1]

        where
          loc1 = 0
          cl1 = fun () -> !c   captures c = loc1
    "#]]
    .assert_eq(&ask(source, |it| it.environment()).unwrap().content.render());
}

#[test]
fn an_inquiry_can_be_interrupted_while_another_has_the_worker() {
    let db = Fixture::new("$01 + 1").db;
    let inquiry = || {
        let subject = super::subject(&db, About::LastPhrase, true).unwrap();
        let (program, interrupt) = (Arc::new(Program::new(&db, "test")), Interrupt::default());
        Arc::new(Inquiry { program, subject, fuel: 1000, interrupt })
    };
    let (busy, waiting, gate) = (inquiry(), inquiry(), Arc::new(Barrier::new(2)));
    let held = gate.clone();
    let first = std::thread::spawn(move || {
        worker::ask(&busy, move |it| {
            held.wait();
            held.wait();
            it.compare()
        })
    });
    gate.wait();
    waiting.interrupt.raise();
    let is_interrupted = worker::ask(&waiting, |_| Ok(())).is_err();
    gate.wait();
    assert!(is_interrupted);
    assert_eq!(first.join().unwrap().unwrap()[0].result, Ok("2".to_owned()));
}

#[test]
fn settings_without_a_meaning_are_refused() {
    let refusal = |settings: &str| {
        let source = format!("(* nanocaml: {settings} *) $01 + 1");
        let derived = ask(&source, |it| it.derive(Default::default())).err();
        derived.or(ask(&source, |it| it.step(&Default::default())).err())
    };
    for settings in ["scope=dynamic model=subst", "scope=dynamic", "strategy=normal", "eta"] {
        assert!(matches!(refusal(settings), Some(Refusal::Meaningless(_))), "{settings}");
    }
    assert_eq!(refusal("model=subst strategy=need"), None);
}

#[test]
fn the_settings_govern_hovers_results_and_diagnostics() {
    let report = |marked: &str| {
        let fixture = Fixture::new(marked);
        let (db, mut runner, never) = (&fixture.db, fixture.run(), Interrupt::default());
        let hover = crate::hover(db, Some(&mut runner), fixture.offset(), &never).unwrap().unwrap();
        let hover: Vec<_> =
            hover.blocks.iter().map(|it| it.plain_text().replace('\n', " | ")).collect();
        let evaluated = crate::evaluate(db, &mut runner, fixture.range, &never).unwrap().unwrap();
        let results = db.phrases().filter_map(|it| crate::phrase_result(db, Some(&runner), it.0));
        let unbound = crate::Modifier::Unbound as u32;
        let whole = syntax::TextRange::up_to(syntax::TextSize::of(db.text()));
        assert!(crate::highlights(db, whole).iter().all(|it| it.modifiers >> unbound & 1 == 0));
        let mut diagnostics = crate::diagnostics(db);
        diagnostics.extend(crate::runtime_diagnostics(db, &runner));
        format!(
            "hover: {}\nevaluate: {:?}\nresults: {}\n{}\n",
            hover.join(" | "),
            evaluated.rows[0].value,
            results.map(|it| it.summary).collect::<Vec<_>>().join("; "),
            fixture.describe(&diagnostics)
        )
    };
    let sources = [
        "(* nanocaml: scope=dynamic *) let f y = $0x + y;; let x = 3 in f 1;; f 2",
        "(* nanocaml: model=subst *) let add x = fun y -> x + y;; add $0 2",
        "(* nanocaml: strategy=name *) let n = ref 0;; let twice x = $0x + x;; twice (incr n; !n)",
        "(* nanocaml: strategy=need *) let d = 2 in let f = fun x -> x + d in $0f 1",
        "(* nanocaml: strategy=normal *) let k = λx y. x;; λz. k $0 z w",
        "(* nanocaml: stratgy=name *) $01 + 1",
    ];
    expect![[r#"
        hover: x | 3 | in 1 call
        evaluate: Some("3")
        results: f = <fun>; 4; error: `x` is unbound at the moment when it is used
        error[no-value] «x»: `x` is unbound at the moment when it is used

        hover: add  2 : int -> int | fun y -> 2 + y
        evaluate: Some("fun y -> 2 + y")
        results: add : int -> int -> int = fun x -> fun y -> x + y; fun y -> 2 + y : int -> int

        hover: x : int | 1 | in 1 call
        evaluate: Some("1")
        results: n : int ref = {contents = 0}; twice : int -> int; 3 : int

        hover: f : int -> int | fun x -> x + d | captures d = 2 from line 1
        evaluate: Some("<<fun x -> x + d, {d = 2}>>")
        results: 3 : int

        hover: k  z w | z | That is its normal form.
        evaluate: Some("z")
        results: k = λx y. x; λz. z
        hint[unused-binding] «y»: `y` is never used
          fix: Rename to `_y` => "(* nanocaml: strategy=normal *) let k = λx _y. x;; λz. k  z w"

        hover: 1 : int
        evaluate: Some("1")
        results: 2 : int
        warning[invalid-setting] «stratgy=name»: there is no setting `stratgy`; did you mean `strategy`?

    "#]].assert_eq(&sources.map(report).concat());
}

/// Each generated program gets one slip in a definition that its last phrase is made to use.
#[test]
fn no_answer_comes_without_the_static_errors_that_bear_on_it() {
    let slips = [
        "let needed x = (x",
        "let needed x = if true then x else nope",
        "let needed x = if true then x else x +",
        "let needed x = if true then x else fun _ -> x",
        "let needed x = if true then x else `A",
        "let needed x = mathc x with y -> y",
        "lte needed x = x",
    ];
    for seed in 0..42 {
        let program = semantics::generate::program(seed, seed % 2 == 0);
        let (definitions, last) = program.rsplit_once(";;").unwrap();
        let slip = slips[seed as usize % slips.len()];
        let between = ["let used = needed", "let used y = needed y"][seed as usize / 7 % 2];
        let text = format!("{definitions};;\n{slip};;\n{between};;\n$0(used 1, ({last}))");
        let fixture = Fixture::of_kind(&text, hir::settings::FileKind::OCaml);
        let db = &fixture.db;
        let start = db.text().find(slip).unwrap();
        let in_slip = |it: &crate::Diagnostic| {
            (start..=start + slip.len() + 2).contains(&it.range.start().into())
        };
        let mut reported = crate::diagnostics(db);
        reported.retain(|it| super::is_error(it) && in_slip(it));
        assert!(!reported.is_empty(), "{text}");

        let interrupt = eval::Interrupt::default();
        let overrides = Default::default();
        let about = About::LastPhrase;
        let question =
            Question { db, name: "", about, overrides, fuel: 200_000, interrupt: &interrupt };
        let parts = |error: Option<crate::RowError>, problems| (error.is_some(), problems);
        let answers = [
            question.derive(Default::default()).map(|it| parts(it.error, it.problems)),
            question.step(&Default::default()).map(|it| parts(it.error, it.problems)),
            question.environment().map(|it| parts(it.error, it.problems)),
            // An unbound name that no run needs is reported, but fails no comparison.
            question.compare().map(|it| (it.error.is_some() || slip.contains("nope"), it.problems)),
        ];
        for (has_error, problems) in answers.map(Result::unwrap) {
            assert!(has_error && reported.iter().all(|it| problems.contains(it)), "{text}");
        }
        let call = syntax::TextRange::at(
            fixture.offset() + syntax::TextSize::of("("),
            syntax::TextSize::of("used 1"),
        );
        let evaluation =
            crate::evaluate(db, &mut fixture.run(), call, &interrupt).unwrap().unwrap();
        assert!(evaluation.rows[0].error.is_some(), "{text}");
    }
}
