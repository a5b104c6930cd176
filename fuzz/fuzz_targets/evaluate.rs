//! Any text is checked and run without a panic, and recording its values changes no result. A run
//! that is brought up to date after an edit gives the results of a fresh one.

#![no_main]

use ide::settings::FileKind;
use ide::{Console, Database, Interrupt, Lines, Mode, Runner};
use syntax::{TextRange, TextSize};

const FUEL: u64 = 20_000;

libfuzzer_sys::fuzz_target!(|text: &str| {
    let kind = if text.len().is_multiple_of(2) { FileKind::NanoCaml } else { FileKind::OCaml };
    let (mut db, never) = (Database::new(text, kind), Interrupt::default());
    let found = ide::diagnostics(&db);
    let lines = Lines::new(text);
    let [(expected, _), (actual, mut recorded)] = [Mode::Traced, Mode::Recorded].map(|mode| {
        let mut runner = Runner::new("fuzz", mode, Console::default());
        runner.load(&db, FUEL);
        // Without a record, a mutable value must be read before the next phrase runs.
        let rows = db.phrases().flat_map(|(phrase, _)| {
            assert!(runner.run_next(&never).is_ok());
            ide::rows(&db, &runner, phrase, &lines)
        });
        (rows.collect::<Vec<_>>(), runner)
    });

    // The two count steps a little differently.
    let is_limited = |row: &ide::Row| row.error.as_ref().is_some_and(|it| it.kind == "limit");
    if !expected.iter().chain(&actual).any(is_limited) {
        for (expected, actual) in expected.iter().zip(&actual) {
            assert_eq!((&expected.value, &expected.output), (&actual.value, &actual.output));
        }
    }

    for diagnostic in ide::diagnostics_after_run(&db, &recorded, found) {
        let edits = diagnostic.fixes.iter().flat_map(|fix| &fix.edits);
        let mut ranges = edits.chain(&diagnostic.labels).map(|it| it.0).chain([diagnostic.range]);
        assert!(ranges.all(|range| text.get(std::ops::Range::<usize>::from(range)).is_some()));
    }
    let middle = TextSize::new(text.floor_char_boundary(text.len() / 2) as u32);
    assert!(ide::hover(&db, Some(&mut recorded), middle, &never).is_ok());
    assert!(ide::evaluate(&db, &mut recorded, TextRange::empty(middle), &never).is_ok());
    ide::completions(&db, middle);
    ide::highlights(&db, TextRange::up_to(TextSize::of(text)));

    let (phrase, start) = db.phrase_at(middle);
    let removed = TextRange::at(start, phrase.syntax(&db).text_len());
    for (range, inserted) in [(removed, ""), (TextRange::empty(start), &text[removed])] {
        db.edit(range, inserted);
        let mut fresh = Runner::new("fuzz", Mode::Recorded, Console::default());
        assert_eq!(results(&db, &mut recorded), results(&db.scratch(db.text()), &mut fresh));
    }
});

fn results(db: &Database, runner: &mut Runner) -> Vec<(Option<String>, Option<String>)> {
    runner.load(db, FUEL);
    assert!(runner.run_all(&Interrupt::default()).is_ok());
    let lines = Lines::new(db.text());
    let rows = db.phrases().flat_map(|(phrase, _)| ide::rows(db, runner, phrase, &lines));
    rows.map(|row| (row.value, row.output)).collect()
}
