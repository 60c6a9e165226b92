import type { Cell } from "./types.ts";

/** A function that keys a row's cells by their columns. */
export function recordMaker<Shape>(columns: readonly string[]): (cells: Cell[]) => Shape {
  const keys = distinctNames(columns);
  return (cells) => Object.fromEntries(keys.map((key, at) => [key, cells[at]])) as Shape;
}

/** A join may give two columns one name, and an object would keep only the last: the second `title` is `title_2`. */
export function distinctNames(columns: readonly string[]): string[] {
  const taken = new Set(columns);
  return columns.map((name, at) => {
    if (columns.indexOf(name) === at) return name;
    let copy = 2;
    while (taken.has(`${name}_${copy}`)) copy++;
    taken.add(`${name}_${copy}`);
    return `${name}_${copy}`;
  });
}
