import { Readable } from "node:stream";
import type { Cell, QueryPages } from "../../../lib/api/types.ts";

export function resultOf(columns: string[], ...pages: Cell[][][]): QueryPages {
  return { columns, pages: Readable.from(pages) };
}

export async function joined(texts: AsyncIterable<string>) {
  let all = "";
  for await (const text of texts) all += text;
  return all;
}
