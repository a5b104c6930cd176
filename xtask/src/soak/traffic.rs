//! What the soak sends: documents, edits to them, and requests about them.

use fastrand::Rng;
use serde_json::Value;

use crate::client::{METHODS, any_request, position, range};

const PHRASES: &[&str] = &[
    "let r = ref 0",
    "let bump () = r := !r + 1",
    "let () = bump (); print_int !r",
    "let a = !r + 3",
    "let f x = x + a",
    "let b = f 1 + f 2",
    "let rec fact n = if n = 0 then 1 else n * fact (n - 1)",
    "let c = fact 5 (* => 120 *)",
    "let omega = (fun x -> x x) (fun x -> x x)",
    "let () = while true do incr r done",
    "let rec grow l = grow (a :: l)",
    "let big = grow []",
    "let knot = let k = ref (fun () -> 0) in k := (fun () -> !k ()); k",
    "let tied = !knot ()",
    "type node = { mutable next : node option; id : int }",
    "let ring = let n = { next = None; id = a } in n.next <- Some n; n",
    "let same = ring = ring",
    "let rec ones = 1 :: ones",
    "type shape = Dot | Line of int * int",
    "let size = function Dot -> 0 | Line (x, y) -> y - x",
    "exception Stop of int",
    "let e = try raise (Stop a) with Stop n -> size (Line (1, n))",
    "let d = let d = 2 in let g = λx. x + d in let d = 1 in g d",
    "let squares = List.map (fun x -> x * x) [1; 2; 3]",
    "let dice = Random.int 6",
    "let text = Printf.sprintf \"%d 😀\" a",
    "let weak = ref []",
    "let () = weak := [a]",
    "open List",
];

const SCRAPS: &[&str] = &[
    "", "", "", " ", "1", "a", "_", ".", "(", ")", "+", " in ", "let ", ";;", "\"", "(*", "*)",
    "λ", "😀",
];

const MAX_LINES: usize = 24;

/// Its first line sets a step limit, and is never edited.
#[derive(Clone, Debug)]
pub struct Document {
    pub uri: String,
    pub version: u64,
    lines: Vec<String>,
}

fn pick<'a>(choices: &[&'a str], random: &mut Rng) -> &'a str {
    choices[random.usize(..choices.len())]
}

impl Document {
    pub fn new(number: usize, random: &mut Rng) -> Document {
        let uri = format!(
            "file:///soak/{number}.{}",
            if number.is_multiple_of(2) { "ncaml" } else { "ml" }
        );
        let phrases = PHRASES.iter().filter(|_| random.bool()).take(MAX_LINES - 1);
        let lines = ["(* nanocaml: fuel=100000 *)", PHRASES[0]]
            .into_iter()
            .chain(phrases.copied())
            .map(str::to_owned);
        Document { uri, version: 1, lines: lines.collect() }
    }

    pub fn text(&self) -> String {
        self.lines.iter().map(|line| format!("{line}\n")).collect()
    }

    /// Changes the document, and returns the range and the text of the change.
    pub fn edit(&mut self, random: &mut Rng) -> (Value, String) {
        self.version += 1;
        let line = random.usize(1..self.lines.len());
        let whole_lines = |count| range(position(line, 0), position(line + count, 0));
        match random.u8(..4) {
            0 if self.lines.len() > MAX_LINES / 2 => {
                self.lines.remove(line);
                (whole_lines(1), String::new())
            }
            0..3 => {
                let (phrase, replaced) =
                    (pick(PHRASES, random), usize::from(self.lines.len() >= MAX_LINES));
                self.lines.splice(line..line + replaced, [phrase.to_owned()]);
                (whole_lines(replaced), format!("{phrase}\n"))
            }
            _ => {
                let (text, scrap) = (&mut self.lines[line], pick(SCRAPS, random));
                let start = text.floor_char_boundary(random.usize(..=text.len()));
                let end = text.floor_char_boundary(start + random.usize(..3));
                let [from, to] = [start, end]
                    .map(|offset| position(line, text[..offset].encode_utf16().count()));
                text.replace_range(start..end, scrap);
                (range(from, to), scrap.to_owned())
            }
        }
    }

    /// Some positions are past the end.
    pub fn request(&self, random: &mut Rng) -> (&'static str, Value) {
        let (line, column) = (random.usize(..=self.lines.len()), random.usize(..50));
        let selection = range(
            position(line, column),
            position(line, column + random.usize(..2) * random.usize(..20)),
        );
        (pick(METHODS, random), any_request(&self.uri, selection))
    }
}
