//! Tests that no feature panics or hangs, on code that is half typed or very deep.

use hir::Database;
use hir::settings::FileKind;
use syntax::{TextRange, TextSize};

use crate::fixture::Fixture;
use crate::{assists, rename};

/// Asks for everything that needs no run.
fn ask_everything(db: &Database, range: TextRange) -> usize {
    let offset = range.start();
    let items = crate::completions(db, offset).items;
    items.iter().take(3).for_each(|it| _ = it.details(db, None));
    _ = (crate::signature(db, offset), crate::type_definitions(db, offset));
    _ = (crate::hover(db, None, offset, &Default::default()), rename(db, offset, "renamed"));
    _ = (crate::selections(db, offset), crate::references(db, offset, true));
    let assists = assists(db, range);
    for assist in &assists {
        let is_in_order = assist.fix.edits.is_sorted_by(|a, b| a.0.end() <= b.0.start());
        assert!(is_in_order, "{assist:?} in {}", db.text());
    }
    assists.len() + items.len()
}

fn ask_about_the_file(db: &Database) {
    let whole = TextRange::up_to(TextSize::of(db.text()));
    let hints = crate::Hints { types: crate::TypeHints::All, captures: true };
    _ = (crate::outline(db), crate::folds(db), crate::inlay_hints(db, whole, hints));
}

#[test]
fn every_feature_answers_at_every_keystroke() {
    let text = "type 'a t = N of 'a t * é | L (** d *)\ntype r = {x : int}\n\
        let rec f (a : int) {x} = match a, [x] with\n | 0, _ -> λy. List.map y \"é\".[0]\n \
        | n, h :: _ when n > 0 -> let g z = z in f (g n) {x = h}.x _ (* => 1 *)";
    let mut answers = 0;
    for (cut, _) in text.char_indices() {
        let rest = text[cut..].split_once(' ').map_or("", |it| it.1);
        for typed in [text[..cut].to_owned(), format!("{} {rest}", &text[..cut])] {
            let db = Database::new(&typed, FileKind::NanoCaml);
            let (cursor, word) = (TextSize::of(&text[..cut]), text[..cut].rfind(' ').unwrap_or(0));
            answers += ask_everything(&db, TextRange::empty(cursor));
            answers += ask_everything(&db, TextRange::new(TextSize::of(&text[..word]), cursor));
            ask_about_the_file(&db);
        }
    }
    assert!(answers > 1000);
}

#[test]
fn every_feature_answers_on_very_deep_code() {
    let shapes = [
        format!("let g f = {}$0f 1$0{}", "(".repeat(24_000), ")".repeat(24_000)),
        format!("let g f x = $0f 1$0{}", "+x".repeat(24_000)),
        format!("let y = let $0x = 1 in x{}", "+x".repeat(1_500)),
        format!("let g x = {}$0x", "fun _->".repeat(8_000)),
        format!("let g = {}let $0y=1 in y", "let _f x=x in ".repeat(1_500)),
        format!("let f x = x;; {}$0f 1$0{}", "f(".repeat(12_000), ")".repeat(12_000)),
        format!("let g x = {}$0x", "match x with _->".repeat(4_000)),
    ];
    let ask = move || {
        for shape in shapes {
            let fixture = Fixture::new(&shape);
            assert!(ask_everything(&fixture.db, fixture.range) > 0);
            ask_about_the_file(&fixture.db);
        }
    };
    let thread = std::thread::Builder::new().stack_size(syntax::THREAD_STACK_SIZE);
    thread.spawn(ask).unwrap().join().unwrap();
}
