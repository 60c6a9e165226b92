import { distinctNames } from "../../api/records.ts";
import type { Cell, QueryPages } from "../../api/types.ts";
import { printable } from "../terminal.ts";

/** An array with an object on each line. The text is joined by hand, since an object would reorder keys such as "1". */
export async function* jsonText({ columns, pages }: QueryPages): AsyncGenerator<string> {
  const keys = distinctNames(columns).map((name) => JSON.stringify(name));
  const objectOf = (row: Cell[]): string =>
    `{${row.map((cell, at) => `${keys[at]}:${JSON.stringify(cell)}`).join(",")}}`;
  let started = false;
  for await (const page of pages) {
    if (page.length === 0) continue;
    yield printable(`${started ? "," : "["}\n${page.map(objectOf).join(",\n")}`);
    started = true;
  }
  yield started ? "\n]\n" : "[]\n";
}
