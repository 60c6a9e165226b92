import fc from "fast-check";
import iconv from "iconv-lite";
import { expect, it } from "vitest";
import { InputError } from "../../../lib/errors.ts";
import { readRows } from "../../../lib/pipeline/read-rows.ts";
import { ingest } from "../../support/ingest.ts";
import { textOf } from "../../support/scan.ts";
import { workbookParts } from "../../support/xlsx.ts";
import { zip64Of } from "../../support/zip64.ts";

const SONGS = ["Kettle", "Ladder", "Stamp"].map((title) => ({
  title,
  year: 2004,
  lyrics: `пар на "стекле"\n${title}`,
}));
const TABLE = [Object.keys(SONGS[0]), ...SONGS.map(Object.values)];
const PIECES = [...'{}[]<>/":,\\\n&0-\0\xe9\xff', "null", '"a":', "<c>", "</row>", ' t="s"', "[00:01]", "ZZZZ", ""];

type Edit = [place: number, removed: number, inserted: string];
const edits = fc.array(fc.tuple(fc.nat(999), fc.nat(4), fc.constantFrom(...PIECES)), { minLength: 1, maxLength: 3 });

function mangled(content: string | Buffer, changes: Edit[]) {
  let text = Buffer.from(content).toString("latin1");
  for (const [place, removed, inserted] of changes) {
    const at = 9 + ((place * 7919) % (text.length - 9));
    text = text.slice(0, at) + inserted + text.slice(at + removed);
  }
  return Buffer.from(text, "latin1");
}

/** Inside the archive, since its checksums would give away any change from outside. */
function mangledZip(entries: { name: string; content: string }[], changes: Edit[]) {
  const chosen = changes[0][0] % entries.length;
  return zip64Of(
    entries.map((entry, at) => (at === chosen ? { ...entry, content: mangled(entry.content, changes) } : entry)),
  );
}

const cp1251 = iconv.encode(TABLE.map((row) => row.map((cell) => JSON.stringify(cell))).join("\n"), "windows-1251");
const lrc = SONGS.map(({ title, lyrics }) => ({ name: `${title}.lrc`, content: `[ar:Moss]\n[00:01][00:09]${lyrics}` }));

it.each<[string, (changes: Edit[]) => Buffer]>([
  ["a nested JSON document", (changes) => mangled(JSON.stringify({ name: "Moss", songs: SONGS }, null, 1), changes)],
  ["pandas' split", (changes) => mangled(JSON.stringify({ columns: TABLE[0], data: TABLE.slice(1) }), changes)],
  ["pandas' columns", (changes) => mangled('{"title":{"0":"a","1":"b"},"lyrics":{"0":"la la","1":"di da"}}', changes)],
  ["a workbook", (changes) => mangledZip(workbookParts({ Songs: TABLE }), changes)],
  ["lyrics files", (changes) => mangledZip(lrc, changes)],
  ["Windows-1251 with Spark's quotes", (changes) => mangled(cp1251, changes)],
])("neither crashes nor loses count on %s that is mangled", async (_, fileOf) => {
  let loaded = 0;
  const property = fc.asyncProperty(edits, async (changes) => {
    const bytes = fileOf(changes);
    let read = 0;
    try {
      for await (const _ of (await readRows(textOf(bytes), { source: "file.csv", options: {} })).rows) read++;
    } catch (error) {
      if (error instanceof InputError) return;
      throw error;
    }
    const { counts } = await ingest(bytes, { rangeBytes: 64 });
    expect([counts.read, counts.kept + counts.duplicates + counts.rejected]).toEqual([read, read]);
    loaded++;
  });
  await fc.assert(property, { seed: 14, numRuns: 50 });
  expect(loaded).toBeGreaterThan(2);
});
