import { jsonMaker } from "../../api/records.ts";
import type { QueryPages } from "../../api/types.ts";
import { printable } from "../../text/printable.ts";

export function jsonText({ columns, pages }: QueryPages): AsyncGenerator<string> {
  return jsonArray(pages, jsonMaker(columns));
}

/** An array with an object on each line. */
export async function* jsonArray<Item>(
  pages: AsyncIterable<Item[]>,
  objectOf: (item: Item) => string,
): AsyncGenerator<string> {
  let started = false;
  for await (const page of pages) {
    if (page.length === 0) continue;
    yield printable(`${started ? "," : "["}\n${page.map(objectOf).join(",\n")}`);
    started = true;
  }
  yield started ? "\n]\n" : "[]\n";
}
