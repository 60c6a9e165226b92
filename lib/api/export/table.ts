import { columnKeys, distinctNames } from "../../datasets/header/keys.ts";
import { type InferredType, readInferred, TypeInference } from "../../datasets/values/inference.ts";
import { InputError } from "../../errors.ts";
import { PARTITION_COLUMN } from "../../lake/aws/glue-schema.ts";
import type { Cell, QueryResult } from "../../lake/lake.ts";
import { type PublishedSource, readManifest } from "../../lake/manifest.ts";
import { TABLES } from "../../pipeline/tables.ts";
import type { Call } from "../calls.ts";

type ExtraCells = Record<string, string> | null;

/** A table in the order of its files, with a typed column for each key of its `extra`. */
export async function tableRows({ lake, laptop }: Call, name: string): Promise<QueryResult> {
  const sources = (await readManifest(lake.buckets)).sources.filter(({ tables }) => tables.includes(name));
  const hasExtra = TABLES.find((table) => table.name === name)?.columns.extra?.type === "map";
  const extra = hasExtra ? await typesOfKeys(await lake.sql.query(`select extra from "${name}"`), sources) : [];
  // DuckDB reads the parts in order, and would have to hold the table to sort it.
  const order = !laptop && sources.length > 0 ? " order by source, byte_offset" : "";
  const { columns, types, pages } = await lake.sql.query(`select * from "${name}"${order}`);
  const extraAt = hasExtra ? columns.indexOf("extra") : -1;
  const own = [...columns.keys()].filter((at) => at !== extraAt && (laptop || columns[at] !== PARTITION_COLUMN.name));
  const ownNames = own.map((at) => columns[at]);
  const places = new Map(extra.map(([key], at) => [key, at]));

  function widen(row: Cell[]): Cell[] {
    const added = new Array<Cell>(extra.length).fill(null);
    for (const [key, text] of Object.entries((row[extraAt] as ExtraCells) ?? {})) {
      const at = places.get(key);
      const value = at === undefined ? undefined : readInferred(text, extra[at][1]);
      if (at === undefined || value === undefined) {
        throw new InputError(`${name} changed while it was being exported. Export it again.`);
      }
      added[at] = value;
    }
    return [...own.map((at) => row[at]), ...added];
  }
  async function* widened(): AsyncGenerator<Cell[][]> {
    for await (const page of pages) yield page.map(widen);
  }

  return {
    columns: distinctNames([...ownNames, ...extra.map(([key]) => (ownNames.includes(key) ? `extra_${key}` : key))]),
    types: [...own.map((at) => types[at]), ...extra.map(([, type]) => type)],
    pages: widened(),
  };
}

/** Every value is looked at, since one late cell can make a column text. The keys are in the order of the files' columns. */
async function typesOfKeys({ pages }: QueryResult, sources: PublishedSource[]): Promise<[string, InferredType][]> {
  const inferences = new Map<string, TypeInference>();
  for await (const page of pages) {
    for (const [cells] of page) {
      for (const [key, text] of Object.entries((cells as ExtraCells) ?? {})) {
        const inference = inferences.get(key) ?? new TypeInference();
        inferences.set(key, inference);
        inference.add(text);
      }
    }
  }
  const inFiles = sources.flatMap(({ columns = [] }) => columnKeys(columns.map(({ name }) => name)));
  return [...new Set([...inFiles, ...[...inferences.keys()].sort()])].flatMap((key): [string, InferredType][] => {
    const inference = inferences.get(key);
    return inference ? [[key, inference.type]] : [];
  });
}
