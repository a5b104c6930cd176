// A window onto something large, which zooms and can be dragged.

import { button, element } from "./dom";

const ZOOM_STEP = 1.2;
const MIN_ZOOM = 0.2;
const MAX_ZOOM = 3;
const FITTING_STEP = 0.05;

export class Viewport {
  readonly element: HTMLElement;
  private zoom = 1;
  private readonly percentage = button("", "Fit to the panel (0)", () => this.fit());
  readonly keys = {
    "+": () => this.zoomTo(this.zoom * ZOOM_STEP),
    "=": () => this.zoomTo(this.zoom * ZOOM_STEP),
    "-": () => this.zoomTo(this.zoom / ZOOM_STEP),
    "0": () => this.fit(),
  };
  readonly tools = [
    button("−", "Zoom out (-)", this.keys["-"]),
    this.percentage,
    button("+", "Zoom in (+)", this.keys["+"]),
  ];

  constructor(private readonly content: HTMLElement) {
    this.element = element("div", "viewport", content);
    this.element.addEventListener("wheel", (event) => {
      if (!event.ctrlKey && !event.metaKey) return;
      event.preventDefault();
      this.zoomTo(this.zoom * ZOOM_STEP ** (-event.deltaY / 100));
    });
    this.element.addEventListener("pointermove", ({ buttons, movementX, movementY }) => {
      if (buttons === 1) this.element.scrollBy(-movementX, -movementY);
    });
  }

  showsAll(): boolean {
    const { scrollWidth, clientWidth, scrollHeight, clientHeight } = this.element;
    return scrollWidth <= clientWidth && scrollHeight <= clientHeight;
  }

  /** Ends at the middle of the bottom edge, where a proof has its root. */
  fit(least = MIN_ZOOM): void {
    // The content reflows as it shrinks, so the zoom cannot be computed.
    this.zoomTo(1);
    while (this.zoom > least && !this.showsAll())
      this.zoomTo(Math.max(least, this.zoom - FITTING_STEP));
    const { scrollWidth, clientWidth, scrollHeight } = this.element;
    this.element.scrollTo((scrollWidth - clientWidth) / 2, scrollHeight);
  }

  /** What is in the middle stays there. */
  zoomTo(wanted: number): void {
    const { scrollLeft, scrollTop, clientWidth, clientHeight } = this.element;
    const zoom = Math.min(MAX_ZOOM, Math.max(MIN_ZOOM, wanted));
    const scaled = (offset: number, length: number) =>
      ((offset + length / 2) * zoom) / this.zoom - length / 2;
    this.content.style.fontSize = `${zoom}em`;
    this.element.scrollTo(scaled(scrollLeft, clientWidth), scaled(scrollTop, clientHeight));
    this.zoom = zoom;
    this.percentage.textContent = `${Math.round(zoom * 100)}%`;
  }
}
