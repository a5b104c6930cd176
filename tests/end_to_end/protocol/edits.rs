//! Seeded random edits leave the server where a fresh open of the same text would.

use proptest::prelude::*;
use proptest::sample::{Index, select};
use proptest::test_runner::RngSeed;
use serde_json::{Value, json};

use crate::client::{Client, URI};

const LINES: &[&str] = &[
    "let r = ref 0\n",
    "let r = ref 10\r\n",
    "let bump () = r := !r + 1\n",
    "let () = bump (); print_int !r\n",
    "let () = r := !r * 2\n",
    "let a = !r\n",
    "let a = 3\n",
    "let f x = x + a\n",
    "let b = f 1 + f 2\n",
    "let rec g n = if n = 0 then a else g (n - 1)\n",
    "let c = g 3\n",
    "let spin = let rec w n = incr r; w n in w 0\n",
    "let next = let n = ref 0 in fun () -> incr n; !n\n",
    "let d = next ()\n",
    "type t = A | B of int\n",
    "exception E of int\n",
    "let e = try raise (E a) with E n -> B n\n",
    "let m = match a with 0 -> \"😀\"\n",
    "let cells = ref []\n",
    "let () = cells := [a]\n",
    "open List\n",
];

const SCRAPS: &[&str] =
    &["", "", " ", "\n", "1", "a", "(", ")", "+", " in ", "let ", ";;", "\"", "(*", "*)", "λ"];

#[derive(Clone, Debug)]
enum Edit {
    InsertLine(Index, &'static str),
    DeleteLine(Index),
    MoveLine(Index, Index),
    Type(Index, usize, &'static str),
}

fn edit() -> impl Strategy<Value = Edit> {
    prop_oneof![
        (any::<Index>(), select(LINES)).prop_map(|(at, line)| Edit::InsertLine(at, line)),
        any::<Index>().prop_map(Edit::DeleteLine),
        any::<(Index, Index)>().prop_map(|(from, to)| Edit::MoveLine(from, to)),
        (any::<Index>(), 0..3usize, select(SCRAPS))
            .prop_map(|(at, length, it)| Edit::Type(at, length, it)),
    ]
}

const HEADER: &str = "(* nanocaml: fuel=5000 *)\n";

fn apply(client: &mut Client, edit: &Edit) {
    let line = |text: &str, index: &Index| {
        let starts: Vec<_> = text.match_indices('\n').map(|(offset, _)| offset + 1).collect();
        let start = *index.get(&starts);
        start..text[start..].find('\n').map_or(text.len(), |length| start + length + 1)
    };
    match edit {
        Edit::InsertLine(at, text) => {
            let start = line(&client.text, at).start;
            client.splice(start..start, text);
        }
        Edit::DeleteLine(at) => client.splice(line(&client.text, at), ""),
        Edit::MoveLine(from, to) => {
            let moved = client.text[line(&client.text, from)].to_owned();
            client.splice(line(&client.text, from), "");
            let start = line(&client.text, to).start;
            client.splice(start..start, &moved);
        }
        Edit::Type(at, length, scrap) => {
            // No position can name the middle of a CRLF.
            let place = |offset| {
                let offset = client.text.floor_char_boundary(offset);
                offset
                    - usize::from(
                        client.text[..offset].ends_with('\r')
                            && client.text[offset..].starts_with('\n'),
                    )
            };
            let start = place(HEADER.len() + at.index(client.text.len() - HEADER.len() + 1));
            client.splice(start..place(start + length), scrap);
        }
    }
}

fn everything(client: &mut Client) -> Value {
    let diagnostics = client.diagnostics();
    let offsets =
        (HEADER.len()..client.text.len()).step_by(4).map(|it| client.text.floor_char_boundary(it));
    let positions: Vec<_> = offsets.map(|offset| client.position(offset)).collect();
    let hovers: Vec<_> = positions
        .into_iter()
        .map(|it| client.ask("textDocument/hover", json!({ "position": it })))
        .collect();
    let mut results = client.ask("nanocaml/results", json!({}));
    results["version"].take();
    json!([
        diagnostics,
        results,
        client.ask("textDocument/semanticTokens/full", json!({}))["data"],
        hovers
    ])
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 120,
        rng_seed: RngSeed::Fixed(2),
        failure_persistence: None,
        max_shrink_iters: 200,
        ..ProptestConfig::default()
    })]

    #[test]
    fn results_after_edits_equal_those_of_a_fresh_open(
        lines in prop::collection::vec(select(LINES), 4..14),
        edits in prop::collection::vec((edit(), any::<bool>()), 1..8),
    ) {
        let mut client = Client::with(&format!("{HEADER}{}{}", LINES[0], lines.concat()));
        client.diagnostics();
        for (edit, lets_it_run) in &edits {
            apply(&mut client, edit);
            if *lets_it_run {
                client.lenses();
            }
        }
        let after_edits = everything(&mut client);
        let text = client.text.clone();
        client.open(URI, &text);
        prop_assert_eq!(after_edits, everything(&mut client), "{}", text);
    }
}
