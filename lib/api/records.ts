import { columnKeys, distinctNames } from "../datasets/header/keys.ts";
import type { Cell } from "./types.ts";

export { columnKeys, distinctNames };

/** A function that keys a row's cells by their columns. A join may give two one name: the second `title` is `title_2`. */
export function recordMaker<Shape>(columns: readonly string[]): (cells: Cell[]) => Shape {
  const keys = distinctNames(columns);
  return (cells) => Object.fromEntries(keys.map((key, at) => [key, cells[at]])) as Shape;
}
