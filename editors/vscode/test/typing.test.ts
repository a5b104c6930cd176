// Typing whole programs key by key, with the settings that a student has.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { session } from "./session.ts";
import { shows } from "./student.ts";
import { jolts, typeByHand } from "./typist.ts";

const test = session({
  files: { "homework.ml": "", "trees.ml": "", "counting.ml": "", "fast.ml": "" },
  viewport: { width: 1200, height: 1400 },
});

function program(name: string): string {
  return readFileSync(new URL(`../../../tests/typing/${name}`, import.meta.url), "utf8");
}

const PROGRAMS = [
  {
    name: "homework.ml",
    thinksAfter: [],
    lenses: [
      "length : 'a list -> int",
      "sum : int list -> int",
      "product : int list -> int",
      "rev_app : 'a list -> 'a list -> 'a list",
      "eval : expr -> int",
      "fact : int -> int",
      "test : int = 7",
      "total : int = 6",
      "big : int = 120",
    ],
  },
  {
    name: "trees.ml",
    thinksAfter: ["| Node of 'a", "let rec go n", "let rec smallest =", "| Leaf -> acc", "in"],
    lenses: [
      "insert : 'a -> 'a tree -> 'a tree",
      "smallest : 'a tree -> 'a",
      "to_list : 'a tree -> 'a list",
      "sort : 'a list -> 'a list  {captures insert, to_list}",
      "least : int = 0",
      "sorted : int list = [1; 2; 3]",
    ],
  },
  {
    name: "counting.ml",
    thinksAfter: ["for i = 0 to String.", "let seen = { quotes = 0; depth = 0 } in", "done"],
    lenses: [
      "is_bracket : char -> bool",
      "count : string -> counts  {captures is_bracket}",
      "even : int -> bool  {captures odd},  odd : int -> bool  {captures even}",
      "show : string list -> unit",
      "()",
      "result : counts = {quotes = 2; depth = 2}",
    ],
  },
];

for (const { name, thinksAfter, lenses } of PROGRAMS) {
  test(`${name} is typed exactly, on a calm screen`, async (student, workbench) => {
    await student.openServed(name);
    const glances = await typeByHand(student, program(name), thinksAfter);
    await student.saves(workbench, name, program(name));
    await shows(student.lenses, lenses);
    // On a busy machine, a lens that was sent for an empty line is drawn a few keys later.
    const late = jolts(glances);
    console.log(`${name}: the cursor was pushed after ${late.length} keys`);
    assert.ok(late.length <= 3, JSON.stringify(late));
    const errors = glances.filter((it) => it.hasError).map((it) => it.typed);
    console.log(`${name}: an error showed after ${errors.length} of ${glances.length} keys`);
    assert.ok(errors.length < 0.05 * glances.length, errors.join("\n"));
  });
}

test("indentation catches up with keys that come faster than it", async (student, workbench) => {
  await student.openServed("fast.ml");
  await student.page.keyboard.type(program("homework.ml").replaceAll(/^ +/gm, ""));
  await student.saves(workbench, "fast.ml", program("homework.ml"));
});
