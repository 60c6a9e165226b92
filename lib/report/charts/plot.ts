import { type PlotOptions, plot, type ScaleOptions } from "@observablehq/plot";
import { parseHTML } from "linkedom";
import { compact } from "../format.ts";
import { Html, html } from "../html.ts";

/** A chart is drawn once and scaled to its column, so its width is one whose text is still legible on a phone. */
export const WIDTH = 390;
export const PANEL_WIDTH = 290;
export const HEIGHT = 260;

/** Also in styles/cards.css. */
export const FONT_SIZE = 12;

/** Room for an axis's ticks and title. */
export const MARGINS = { marginTop: 28, marginRight: 18, marginBottom: 42, marginLeft: 44 };

const { document } = parseHTML("<!doctype html><html></html>");

/** `description` is what a screen reader says in place of the picture. */
export function draw(description: string, options: PlotOptions): Html {
  const svg = plot({
    document,
    className: "chart",
    width: WIDTH,
    height: HEIGHT,
    color: { type: "identity" },
    opacity: { type: "identity" },
    ...MARGINS,
    ...options,
  });
  svg.querySelector("style")?.remove();
  // Plot labels each group of marks, which ARIA forbids on an element without a role.
  for (const group of svg.querySelectorAll("[aria-label]")) group.removeAttribute("aria-label");
  // What is inside an image is hidden from a screen reader, and links must not be.
  svg.setAttribute("role", svg.querySelector("a") ? "group" : "img");
  for (const link of svg.querySelectorAll("a")) {
    link.setAttribute("href", link.getAttribute("xlink:href") ?? link.getAttribute("href") ?? "");
    link.removeAttribute("xlink:href");
  }
  const rest = svg.outerHTML.slice("<svg".length).replace(/<[^>]*>/g, withShortNumbers);
  // linkedom leaves "&" and "<" in an attribute as they are, so users' text does not go through it.
  return html`<svg aria-label="${description}"${new Html(rest)}`;
}

/** Coordinates come with 15 decimals, which would be half of the file. */
function withShortNumbers(tag: string): string {
  return tag.startsWith("<a ") ? tag : tag.replace(/(\.\d\d)\d+/g, "$1");
}

export function xAxis(label: string, options: ScaleOptions = {}): ScaleOptions {
  return { label, labelAnchor: "center", labelArrow: "none", labelOffset: 36, tickSize: 4, ...options };
}

export function yAxis(label: string, options: ScaleOptions = {}): ScaleOptions {
  return { label, labelAnchor: "top", labelArrow: "none", tickSize: 0, tickPadding: 6, ...options };
}

/** Ticks for things that come whole, such as songs and years: there is none at 1.5. */
export function wholeTicks(format: (value: number) => string = compact): (value: number) => string {
  return (value) => (Number.isInteger(value) ? format(value) : "");
}

/** Places things by their number, since two names can be alike once they are cut, and a name can look like a date. */
export function bands(names: readonly string[]): ScaleOptions {
  return { type: "band", domain: names.map((_, index) => index), tickFormat: (index: number) => names[index] };
}
