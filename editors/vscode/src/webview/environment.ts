// The environment as a diagram. Bindings stand on the left, and beside each the closures and cells
// that it is the first to reach. What is shared is drawn once, with several arrows to it.

import type { Diagram, DiagramBinding, DiagramObject } from "../protocol";
import { type Arrow, overlayArrows } from "./arrows";
import { type Drawing, element, linkToSource, sentence } from "./dom";

const KINDS = { closure: "closure", cell: "store cell", delayed: "delayed argument" };

export function drawEnvironment(diagram: Diagram): Drawing {
  if (diagram.scope.length === 0) {
    return { tools: [], body: [sentence("notice", "Nothing is bound here.")] };
  }
  const bindings = diagram.bindings.map(bindingBox);
  const objects = diagram.objects.map(objectBox);

  const placed = new Set<number>();
  function place(id: number): HTMLElement[] {
    const box = objects[id];
    if (!box || placed.has(id)) return [];
    placed.add(id);
    return [box, ...(diagram.objects[id]?.targets.flatMap(place) ?? [])];
  }
  function rows(heading: string, ids: number[]): (HTMLElement | undefined)[] {
    const row = (id: number) => [
      bindings[id],
      element("div", "objects", ...(diagram.bindings[id]?.targets.flatMap(place) ?? [])),
    ];
    return ids.length > 0 ? [element("h2", "", heading), ...ids.flatMap(row)] : [];
  }
  const hidden = diagram.bindings.map(({ id }) => id).filter((id) => !diagram.scope.includes(id));
  const grid = element(
    "div",
    "diagram",
    ...rows("In scope", diagram.scope),
    ...rows("Only captured", hidden),
  );

  const arrows = (
    kind: Arrow["kind"],
    from: HTMLElement | undefined,
    ids: number[],
    boxes: HTMLElement[],
  ) =>
    [...new Set(ids)].flatMap((id) => (from && boxes[id] ? [{ kind, from, to: boxes[id] }] : []));
  const all = [
    ...diagram.bindings.flatMap((it) => arrows("refers", bindings[it.id], it.targets, objects)),
    ...diagram.objects.flatMap((it) => arrows("holds", objects[it.id], it.targets, objects)),
    ...diagram.objects.flatMap((it) => arrows("captures", objects[it.id], it.captures, bindings)),
  ];
  return {
    tools: [
      element("span", "key refers", "refers to"),
      element("span", "key captures", "captures"),
    ],
    body: [
      element("div", "scroller", grid, diagram.cut && sentence("notice", "The rest is left out.")),
    ],
    settle: () => overlayArrows(grid, all),
  };
}

function bindingBox({ name, value, range, shadowed }: DiagramBinding): HTMLElement {
  const text = element("code", "", element("b", "", name), ` = ${value}`);
  const note = shadowed && element("span", "faint", "shadowed");
  return linkToSource(
    element("div", shadowed ? "box binding shadowed" : "box binding", text, note),
    range,
  );
}

function objectBox({ kind, name, text, range }: DiagramObject): HTMLElement {
  const heading = element(
    "div",
    "heading",
    element("code", "", name),
    element("span", "faint", KINDS[kind]),
  );
  return linkToSource(element("div", `box ${kind}`, heading, element("code", "", text)), range);
}
