// The arrows of the environment diagram, drawn over its boxes once those are laid out.

export interface Arrow {
  /** A binding refers to an object, an object holds another, and a closure captures a binding. */
  kind: "refers" | "holds" | "captures";
  from: HTMLElement;
  to: HTMLElement;
}

const HEAD = 7;
/** How far from a box's top an arrow that refers runs. One that captures runs as far from its bottom. */
const INSET = 10;

export function overlayArrows(grid: HTMLElement, arrows: Arrow[]): void {
  const canvas = grid.appendChild(shape("svg", "arrows"));
  const drawn = arrows.map((arrow) => {
    const [group, line, head] = [
      shape("g", arrow.kind),
      shape("path", "line"),
      shape("path", "head"),
    ];
    group.append(line, head);
    canvas.append(group);
    return { arrow, group, line, head };
  });

  const observer = new ResizeObserver(() => {
    if (!grid.isConnected) return observer.disconnect();
    for (const { arrow, line, head } of drawn) {
      const [linePath, headPath] = route(arrow);
      line.setAttribute("d", linePath);
      head.setAttribute("d", headPath);
    }
  });
  observer.observe(grid);

  // Pointing at a box fades the arrows that are not its own.
  function emphasise(box: Element | null): void {
    for (const { arrow, group } of drawn) {
      group.classList.toggle("faded", box !== null && box !== arrow.from && box !== arrow.to);
    }
  }
  grid.addEventListener("pointerover", ({ target }) =>
    emphasise((target as Element).closest(".box")),
  );
  grid.addEventListener("pointerleave", () => emphasise(null));
}

/** The paths of the line and of the head. Arrows between objects loop round their right side. */
function route({ kind, from, to }: Arrow): [string, string] {
  const right = (box: HTMLElement) => box.offsetLeft + box.offsetWidth;
  const high = (box: HTMLElement) => box.offsetTop + INSET;
  const low = (box: HTMLElement) => box.offsetTop + box.offsetHeight - INSET;
  const [x1, y1] = [
    kind === "captures" ? from.offsetLeft : right(from),
    kind === "refers" ? high(from) : low(from),
  ];
  const [tip, y2] = [
    kind === "refers" ? to.offsetLeft : right(to),
    kind === "captures" ? low(to) : high(to),
  ];
  const x2 = tip + (kind === "refers" ? -HEAD : HEAD);
  const bend = kind === "holds" ? x2 + Math.min(36, 16 + Math.abs(y2 - y1) / 10) : (x1 + x2) / 2;
  return [
    `M ${x1} ${y1} C ${bend} ${y1} ${bend} ${y2} ${x2} ${y2}`,
    `M ${tip} ${y2} L ${x2} ${y2 - HEAD / 2} v ${HEAD} Z`,
  ];
}

function shape(tag: "svg" | "g" | "path", className: string): SVGElement {
  const made = document.createElementNS("http://www.w3.org/2000/svg", tag);
  made.classList.add(className);
  return made;
}
