import { columnKeys, distinctNames } from "../datasets/header/keys.ts";
import type { Cell } from "./types.ts";

export { columnKeys, distinctNames };

/** A function that keys a row's cells by their columns. A join may give two one name: the second `title` is `title_2`. */
export function recordMaker<Shape>(columns: readonly string[]): (cells: Cell[]) => Shape {
  const keys = distinctNames(columns);
  return (cells) => Object.fromEntries(keys.map((key, at) => [key, cells[at]])) as Shape;
}

/** The same as JSON. The text is joined by hand, since an object would reorder keys such as "1". */
export function jsonMaker(columns: readonly string[]): (cells: Cell[]) => string {
  const keys = distinctNames(columns).map((name) => JSON.stringify(name));
  return (cells) => `{${cells.map((cell, at) => `${keys[at]}:${JSON.stringify(cell)}`).join(",")}}`;
}
