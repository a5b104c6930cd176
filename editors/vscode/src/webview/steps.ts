// A reduction, one step at a time. The terms so far stay above the current one.

import type { Options, Reduction, Span, Step } from "../protocol";
import { button, type Drawing, element, fill, sentence, toggle, unbroken, wish } from "./dom";

const MAX_EARLIER_TERMS = 40;

export function drawSteps({ steps, error }: Reduction, options: Options): Drawing {
  const last = steps.length - 1;
  const chosen = options.choices ?? [];
  const stepsTo = (index: number) => index + (steps[index]?.omitted ?? 0);
  let current = 0;

  const show = (changes: Options) =>
    wish({ kind: "show", view: "step", options: { ...options, choices: [], ...changes } });
  const list = element("div", "steps");
  const counter = element("span", "counter");
  const keys = {
    Home: () => goTo(0),
    ArrowLeft: () => goTo(current - 1),
    ArrowRight: () => goTo(current + 1),
    End: () => goTo(last),
  };
  const back = [
    button("⇤", "First (Home)", keys.Home),
    button("← Back", "Back (←)", keys.ArrowLeft),
  ];
  const forward = [
    button("Next →", "Next (→)", keys.ArrowRight),
    button("⇥", "Last (End)", keys.End),
  ];

  function goTo(wanted: number): void {
    current = Math.max(0, Math.min(last, wanted));
    counter.textContent = `${stepsTo(current)} of ${stepsTo(last)}`;
    for (const it of back) it.ariaDisabled = String(current === 0);
    for (const it of forward) it.ariaDisabled = String(current === last);
    const first = Math.max(0, current - MAX_EARLIER_TERMS);
    const rows = steps.slice(first, current + 1).map((step, index) => row(step, first + index));
    fill(list, [first > 0 && sentence("notice", `${first} earlier terms`), ...rows, ...ending()]);
    list.scrollTop = list.scrollHeight;
    wish({ kind: "point", range: steps[current]?.range ?? null });
  }

  function row(step: Step, index: number): HTMLElement {
    const isCurrent = index === current;
    const choose = (redex: number) => {
      const earlier = Array.from({ length: index }, (_, at) => chosen[at] ?? null);
      show({ choices: [...earlier, redex] });
    };
    // A choice counts every step, and hidden ones have no row.
    const canChoose = isCurrent && !options.hideRoutine;
    const made = element(
      "div",
      isCurrent ? "step current" : "step",
      element("span", "rule", step.rule ? `${step.rule} →` : ""),
      term(step, isCurrent, canChoose ? choose : undefined),
      ...step.remarks.map((remark) => element("span", "remark", remark)),
    );
    if (!isCurrent) made.addEventListener("click", () => goTo(index));
    return made;
  }

  function ending(): HTMLElement[] {
    const step = steps[current];
    const cells =
      step?.store.flatMap(({ location, value }) => [
        element("dt", "", location),
        element("dd", "", value),
      ]) ?? [];
    const canChoose = !options.hideRoutine && !!step?.redexes.length;
    const advice =
      current === last ? "No step follows." : "The next step contracts what is highlighted.";
    return [
      ...(cells.length > 0 ? [element("h2", "", "Store"), element("dl", "store", ...cells)] : []),
      current === last && error
        ? sentence("error", error.message)
        : sentence("notice", canChoose ? `${advice} Click any dotted redex to reduce it.` : advice),
    ];
  }

  return {
    tools: [
      ...back,
      counter,
      ...forward,
      toggle(
        "Skip routine",
        "Fold arithmetic and other routine steps into the step before",
        !!options.hideRoutine,
        () => show({ hideRoutine: !options.hideRoutine }),
      ),
      toggle("Library", "Step through the library's code", !!options.library, () =>
        show({ library: !options.library }),
      ),
      chosen.length > 0 &&
        button("Undo choices", "Let the strategy choose every redex", () => show({})),
    ],
    body: [list],
    settle: () => goTo(chosen.length),
    keys,
  };
}

/** The term with its marks. They are ranges of subterms, so they nest. */
function term(step: Step, isCurrent: boolean, choose?: (redex: number) => void): HTMLElement {
  const marks: [Span | null, HTMLElement][] = [
    [isCurrent ? step.result : null, element("span", "result")],
    [step.redex, element("span", "redex")],
  ];
  if (choose) {
    step.redexes.forEach((span, index) => marks.push([span, choice(() => choose(index))]));
  }
  const pending = marks
    .flatMap(([span, node]) => (span ? [{ ...span, node }] : []))
    .sort((a, b) => a.start - b.start || b.end - a.end);

  let next = 0;
  function write(parent: HTMLElement, start: number, end: number): HTMLElement {
    let offset = start;
    for (let mark = pending[next]; mark && mark.start < end; mark = pending[next]) {
      next++;
      const markEnd = Math.min(mark.end, end);
      parent.append(
        ...unbroken(step.term.slice(offset, mark.start)),
        write(mark.node, mark.start, markEnd),
      );
      offset = markEnd;
    }
    parent.append(...unbroken(step.term.slice(offset, end)));
    return parent;
  }
  return write(element("div", "term"), 0, step.term.length);
}

function choice(action: () => void): HTMLElement {
  const made = element("span", "choice");
  made.role = "button";
  made.tabIndex = 0;
  const activate = (event: Event) => {
    event.stopPropagation();
    action();
  };
  made.addEventListener("click", activate);
  made.addEventListener("keydown", (event) => {
    if (event.key === "Enter") activate(event);
  });
  return made;
}
