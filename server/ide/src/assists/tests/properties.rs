//! Every refactoring on offer, anywhere in a generated program, keeps what the program does.

use std::collections::{BTreeMap, BTreeSet};

use hir::settings::FileKind;
use hir::{Database, Item};
use syntax::TextRange;

use crate::fixture::Fixture;
use crate::{Lines, assists, rename, rows};

/// Set `NANOCAML_SEEDS` for a longer run.
const SEEDS: u64 = 6;

/// The work grows with the square of a program's length.
const MAX_LENGTH: usize = 700;

/// What the generator leaves out: polymorphism, namesakes, identity, puns and odd precedences.
const CORNERS: &[&str] = &[
    "let r = let id x = x in let c = ref [] in c := [id 1]; id !c, id true",
    "let p n = print_int n; n;; let t = p 1, p 2 in match t with a, b -> let u = p a in p b - u",
    "let p n = print_int n; n;; let a, b = p 1, p 2 in (fun (c, d) -> c - d) (p a, p b)",
    "let k a = print_int a; fun b -> b;; let n = k 1 2 in k 3 n + - 1",
    "type a = X | Y type b = Y | X;; let f (v : a) = v < Y in let w : b = X in f X, w < Y",
    "type r = {mutable x : int};; let x = 1 in let v = {x} in let {x = o} = v in v.x <- 2; o + v.x",
    "let s = \"a\" in let l = [s] in let m = l in s == s, l == m",
    "let f = Printf.sprintf \"%d-%s\" 1 in let n = -1 in if n < 0 then f \"a\" else f \"b\"",
    "let rec ones = 1 :: ones in let rec len n = if n = 0 then 0 else 1 + len (n - 1) in len (List.hd ones) + len 2",
    "let p n = print_int n;; let f k = p 1; p k; let x = k + 1 in p x; p 2; if k > 5 then let y = 1 in p y; p 3; p 4;; f 1; f 9",
    "let v = 1 / 0 in try v with _ -> 0",
    "let p n = print_int n; n;; (fun (x : int) -> p 1 + x) (p 2) * 3",
];

#[test]
fn refactorings_keep_values_output_and_comments() {
    let seeds = std::env::var("NANOCAML_SEEDS").map_or(SEEDS, |it| it.parse().unwrap());
    let generated = (0..).map(|seed| disguised(&semantics::generate::program(seed, seed % 4 != 0)));
    let programs = generated.filter(|it| it.len() <= MAX_LENGTH).take(seeds as usize);
    let mut counts: BTreeMap<String, usize> = BTreeMap::new();
    for text in programs.chain(CORNERS.iter().map(|it| it.to_string())) {
        let before = behaviour(&text);
        for (title, edited) in refactorings(&text) {
            assert_eq!(behaviour(&edited), before, "{title}\n{text}\n{edited}");
            let kind: String = title.split('`').step_by(2).collect();
            *counts.entry(kind.trim_end_matches('s').to_owned()).or_default() += 1;
        }
    }
    println!("{counts:#?}");
    assert_eq!(counts.len(), 13, "a refactoring was never on offer: {counts:#?}");
}

/// With only the parentheses that it needs, and with comments.
fn disguised(program: &str) -> String {
    let db = Database::new(program, FileKind::NanoCaml);
    let mut text = program.to_owned();
    for (phrase, start) in db.phrases().rev() {
        let (body, map) = (hir::body(&db, phrase), hir::source_map(&db, phrase));
        let expr = match &body.item {
            Item::Expr(expr) => *expr,
            Item::Let(definitions) => definitions.bindings[0].1,
            _ => continue,
        };
        let range = std::ops::Range::<usize>::from(map.expr_with_parentheses(expr) + start);
        text.replace_range(range, &hir::print::expr(body, expr));
    }
    let comment = |(index, part): (usize, &str)| match index % 9 {
        4 => format!("{part} (*{index}*) "),
        8 => format!("{part}\n  "),
        _ => format!("{part} "),
    };
    text.split(' ').enumerate().map(comment).collect()
}

/// Each title with the text that it gives.
fn refactorings(text: &str) -> BTreeSet<(String, String)> {
    let fixture = Fixture::new(text);
    let (db, mut all) = (&fixture.db, BTreeSet::new());
    for (phrase, start) in db.phrases() {
        let (body, map) = (hir::body(db, phrase), hir::source_map(db, phrase));
        let exprs = body.exprs.iter().map(|(id, _)| map.expr(id) + start);
        let binders = body.bindings.values().map(|it| map.pat(it.pat) + start);
        let statements: Vec<_> = body.exprs.values().flat_map(|it| it.statements()).collect();
        let runs = statements.iter().flat_map(|last| {
            let end = map.expr_with_parentheses(**last).end() + start;
            exprs
                .clone()
                .filter(move |it| it.start() < end)
                .map(move |it| TextRange::new(it.start(), end))
        });
        let runs: Vec<_> = runs.collect();
        for range in exprs.chain(binders).chain(runs) {
            let offers = [range, TextRange::empty(range.start())].map(|it| assists(db, it));
            let fixes = offers.into_iter().flatten().map(|it| it.fix);
            let fixes = fixes.filter(|it| !it.title.contains("case"));
            all.extend(fixes.map(|it| (it.title, fixture.edited(it.edits))));
        }
        for binder in body.bindings.values().map(|it| map.pat(it.pat).start() + start) {
            let edits = ["x", "f", "succ"].into_iter().flat_map(|name| rename(db, binder, name));
            all.extend(edits.map(|it| ("Rename".to_owned(), fixture.edited(it))));
        }
    }
    all
}

/// Under both orders of evaluation. Names are left out, and so is a function that was extracted.
fn behaviour(text: &str) -> (Vec<String>, BTreeSet<String>) {
    let mut results = Vec::new();
    for kind in [FileKind::NanoCaml, FileKind::OCaml] {
        let fixture = Fixture::of_kind(text, kind);
        let (db, runner, lines) = (&fixture.db, fixture.run(), Lines::new(text));
        let all = db.phrases().flat_map(|(phrase, _)| rows(db, &runner, phrase, &lines));
        // OCaml stops at the first error.
        let mut has_failed = false;
        let all = all.take_while(|it| !std::mem::replace(&mut has_failed, it.error.is_some()));
        results.extend(all.filter(|it| it.name.as_deref() != Some("helper")).map(|row| {
            let data = row.value.filter(|it| !it.contains("<<"));
            let error = row.error.map(|it| (it.code, it.kind));
            format!("{data:?} {:?} {error:?}", row.output)
        }));
    }
    let comment = |(start, _)| text[start..].split_inclusive("*)").next().unwrap().to_owned();
    (results, text.match_indices("(*").map(comment).collect())
}
