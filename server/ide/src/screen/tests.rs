use hir::Database;
use hir::settings::FileKind;
use syntax::{Severity, TextRange, TextSize};

use super::{EditKind, Screen};
use crate::{Console, Hints, Interrupt, Mode, Runner, TypeHints};

/// An editor that asks for everything after each key.
struct Editor {
    db: Database,
    screen: Screen,
    cursor: TextSize,
    problems: Vec<&'static str>,
    lenses: Vec<String>,
    /// The results that it draws in the text, since no lens shows them.
    notes: Vec<String>,
    hints: Vec<String>,
}

impl Editor {
    /// The cursor is at `$0`, or else at the end.
    fn open(marked: &str) -> Editor {
        Editor::with(Screen::new(true), marked)
    }

    fn with(screen: Screen, marked: &str) -> Editor {
        let mut editor = Editor {
            db: Database::new(&marked.replace("$0", ""), FileKind::OCaml),
            screen,
            cursor: marked.find("$0").unwrap_or(marked.len()).try_into().unwrap(),
            problems: Vec::new(),
            lenses: Vec::new(),
            notes: Vec::new(),
            hints: Vec::new(),
        };
        editor.draw();
        editor
    }

    /// Returns the problems that showed after any of the keys.
    fn type_keys(&mut self, keys: &str) -> Vec<&'static str> {
        let mut seen = Vec::new();
        for key in keys.chars() {
            self.insert(&key.to_string());
            seen.extend(&self.problems);
        }
        seen.dedup();
        seen
    }

    fn insert(&mut self, text: &str) {
        let at = TextRange::empty(self.cursor);
        self.screen.edit(EditKind::of(self.db.text(), at, text), at, TextSize::of(text));
        self.db.edit(at, text);
        self.cursor += TextSize::of(text);
        self.draw();
    }

    fn pause(&mut self) {
        self.screen.pause();
        self.draw();
    }

    fn leave(&mut self) {
        self.screen.move_cursor(self.db.text(), None);
        self.draw();
    }

    fn draw(&mut self) {
        let (db, screen) = (&self.db, &mut self.screen);
        let mut runner = Runner::new("test.ml", Mode::Recorded, Console::default());
        runner.load(db, 10_000);
        runner.run_all(&Interrupt::default()).unwrap();

        let mut found = crate::diagnostics_after_run(db, &runner, crate::diagnostics(db));
        screen.calm_diagnostics(db, &mut found);
        found.retain(|it| matches!(it.severity, Severity::Error | Severity::Warning));
        self.problems = found.iter().map(|it| it.code.name()).collect();

        let result = |(phrase, _)| crate::phrase_result(db, Some(&runner), phrase);
        let mut results: Vec<_> = db.phrases().filter_map(result).collect();
        let mut lenses = results.clone();
        screen.calm_lenses(db, &mut lenses);
        self.lenses = lenses.into_iter().map(|it| it.summary).collect();
        screen.calm_results(db, &mut results);
        results.retain(|it| !screen.has_lens(db, it));
        self.notes = results.into_iter().map(|it| it.summary).collect();

        let all = TextRange::up_to(TextSize::of(db.text()));
        let mut hints =
            crate::inlay_hints(db, all, Hints { types: TypeHints::Local, captures: false });
        screen.calm_hints(db, all, &mut hints);
        self.hints = hints.into_iter().map(|it| it.label).collect();
    }
}

const NONE: [&str; 0] = [];

#[test]
fn a_correct_program_shows_no_problem_while_it_is_typed() {
    for program in [
        include_str!("../../../../tests/typing/homework.ml"),
        include_str!("../../../../tests/typing/trees.ml"),
        include_str!("../../../../tests/typing/counting.ml"),
    ] {
        assert_eq!(Editor::open("").type_keys(program), NONE);
    }
}

#[test]
fn unfinished_code_is_reported_in_a_pause_or_on_leaving() {
    for stop in [Editor::pause, Editor::leave] {
        let mut editor = Editor::open("");
        assert_eq!(editor.type_keys("let x = 1 +"), NONE);
        stop(&mut editor);
        assert_eq!(editor.problems, ["missing-expression"]);
        assert_eq!(editor.type_keys(" 2"), NONE);
    }
}

#[test]
fn a_slip_that_has_shown_stays_while_the_typing_goes_on() {
    let mut editor = Editor::open("");
    editor.type_keys("let x = nope + 1");
    editor.pause();
    for key in " + (2 * 3)".chars() {
        assert_eq!(editor.type_keys(&key.to_string()), ["unbound-variable"]);
    }
}

#[test]
fn a_slip_on_an_earlier_line_needs_no_pause() {
    let mut editor = Editor::open("");
    editor.type_keys("let f x =\n  let y = nope x in\n  y");
    assert_eq!(editor.problems, ["unbound-variable"]);
}

#[test]
fn an_error_that_an_edit_causes_elsewhere_is_immediate() {
    let mut editor = Editor::open("let a$0 = 1\n\nlet b = a\n");
    assert_eq!(editor.type_keys("x"), ["unbound-variable"]);
}

#[test]
fn what_only_follows_from_unfinished_code_waits_too() {
    let mut editor = Editor::open("let a = 1\n$0\n\nlet b = a\n");
    assert_eq!(editor.type_keys("let s = \"text\""), NONE);
}

#[test]
fn pasted_code_is_reported_at_once() {
    let mut editor = Editor::open("");
    editor.insert("let a = 1\nlet b = a +");
    assert_eq!(editor.problems, ["missing-expression"]);
}

#[test]
fn a_plain_client_loses_nothing() {
    let mut editor = Editor::with(Screen::new(false), "");
    editor.type_keys("let x = 1 +");
    assert_eq!(editor.problems, ["missing-expression"]);
    editor.type_keys(" 2");
    assert_eq!(editor.lenses, ["x : int = 3"]);
}

#[test]
fn a_result_stands_in_the_line_until_its_lens_can_move_nothing() {
    let mut editor = Editor::open("");
    editor.type_keys("let x = 1");
    assert_eq!(editor.notes, NONE);
    editor.pause();
    assert_eq!(editor.lenses, NONE);
    assert_eq!(editor.notes, ["x : int = 1"]);
    editor.type_keys("\n");
    assert_eq!(editor.lenses, ["x : int = 1"]);
    assert_eq!(editor.notes, NONE);
}

#[test]
fn a_lens_keeps_its_row_while_its_phrase_is_unfinished() {
    let mut editor = Editor::open("let x = 1");
    editor.type_keys(" +");
    assert_eq!(editor.lenses, ["…"]);
    editor.type_keys(" 2");
    assert_eq!(editor.lenses, ["x : int = 3"]);
}

#[test]
fn no_hint_appears_on_the_line_being_typed() {
    let mut editor = Editor::open("let f () =\n  $0\n  0");
    editor.type_keys("let y = succ 1 in");
    editor.pause();
    assert_eq!(editor.hints, NONE);
    editor.leave();
    assert_eq!(editor.hints, [": int"]);
}

#[test]
fn a_hint_that_has_become_false_is_corrected_in_a_pause() {
    let mut editor = Editor::open("let f () =\n  let y = Fun.id 1$0 in\n  y");
    editor.type_keys(".5");
    assert_eq!(editor.hints, [": int"]);
    editor.pause();
    assert_eq!(editor.hints, [": float"]);
}
