import { describe, expect, it } from "vitest";
import { MAX_RECORD_BYTES } from "../../../lib/csv/dialect.ts";
import { cleanRange } from "../../../lib/pipeline/clean/step.ts";
import { planFile } from "../../../lib/pipeline/plan/step.ts";
import { ingest } from "../../support/ingest.ts";
import { memoryBuckets } from "../../support/memory-store.ts";
import { textOf } from "../../support/scan.ts";

const HEADER = "title,artist,genre,lyrics\n";

/** Also proves that the result does not depend on the range size. */
async function load(content: string | Uint8Array, options = {}) {
  const whole = await ingest(content, options);
  expect(await ingest(content, { ...options, rangeBytes: 1 })).toEqual(whole);
  return whole;
}

it("makes every row a kept one, a duplicate or a reject", async () => {
  const csv = [
    "id,title,lyrics,year",
    "1,Anchor,salt,2004.0",
    "  ",
    ",,,",
    '\ufeff"ID",Title,Lyrics,Year',
    "1,Anchor,more salt,",
    "2,Hum, ,1999",
    "3,Wide,one,two,many",
    "4,Roomy,fits,1850,,",
    ",007,null",
    ',007 ," null\n"',
    "",
  ].join("\n");
  const { counts, rows, rejects, nulled } = await load(csv);
  expect(counts).toEqual({ read: 7, kept: 3, duplicates: 2, rejected: 2 });
  expect(rows).toMatchObject([
    { source: "file.csv", byte_offset: 21n, source_id: "1", title: "Anchor", year: 2004, is_song: true },
    { title: "Roomy", year: null },
    { source_id: null, title: "007", lyrics: "null" },
  ]);
  expect(new Set(rows.map((row) => row.song_id)).size).toBe(3);
  expect(rejects).toMatchObject([
    { reason: "missing_lyrics", raw: "2,Hum, ,1999", byte_offset: BigInt(Buffer.from(csv).indexOf("2,Hum")) },
    { reason: "too_many_cells", detail: "It has 5 cells, and the header has 4." },
  ]);
  expect(nulled).toEqual({ year: 1 });
});

it("reads Windows-1252 that starts late beside UTF-8", async () => {
  const { rows, warnings } = await load(
    Buffer.concat([Buffer.from(`${HEADER}Zoë,a,pop,la\n`), Buffer.from("Caf\xe9,b,pop,it\x92s", "latin1")]),
  );
  expect(rows).toMatchObject([{ title: "Zoë" }, { title: "Café", lyrics: "it’s" }]);
  expect(warnings).toEqual([expect.stringContaining("Windows-1252")]);
});

it.each([
  ["semicolons and CR", 'title;lyrics\rA, B;"one\rtwo"\r'],
  ["tabs and a byte-order mark", '\ufeff"title"\tlyrics\r\nA, B\t"one\r\ntwo"'],
  ["bars", 'title|lyrics\nA, B|"one\ntwo"'],
  ["spaces after separators", 'title, "lyrics"\n"A, B", "one\ntwo"\n'],
  ["a hint", 'sep=^\ntitle^lyrics\nA, B^"one\ntwo"'],
  ["a title that is a column's name", 'Lyrics;\n;\nTITLE ; Lyrics;\nA, B;"one\ntwo";\n'],
  ["notes", '# Exported: today, by hand, twice\n# Source: x\ntitle,lyrics\n"A, B","one\ntwo"\n'],
])("reads a file with %s", async (_, csv) => {
  expect(await load(csv)).toMatchObject({ counts: { read: 1 }, rows: [{ title: "A, B", lyrics: "one\ntwo" }] });
});

it("takes the header of a file that has none from the options", async () => {
  const { rows } = await load("7;Anchor;la, la, la\n8;Buoy;di, da\n", { columns: ["index", "title", "lyrics"] });
  expect(rows).toMatchObject([{ byte_offset: 0n, title: "Anchor", lyrics: "la, la, la" }, { title: "Buoy" }]);
});

it("gives an empty table for a header alone", async () => {
  expect(await load(HEADER)).toMatchObject({ kind: "songs", counts: { read: 0 } });
});

it("marks a page that is longer than any song, counting characters", async () => {
  const { rows } = await ingest(`lyrics\n${"la ".repeat(7000)}\n${"月".repeat(9000)}\n`);
  expect(rows.map((row) => row.is_song)).toEqual([false, true]);
});

describe("quotes that go wrong", () => {
  const titles = ({ rows }) => rows.map((row) => row.title).join("");

  it.each([
    ["is never closed", 'A,x,pop,la\nB,x,pop,"oops\nC,x,pop,la\nD,x,pop,la\n'],
    ["a later cell's quote closes", 'A,x,pop,la\n"B,x,pop,oops\nC,x,pop,la\nD,x,pop,"la, la"\n'],
    ["follows lost lines", 'A,x,pop,la\nB,x,pop,"oh, oh, oh, oh\nno end\nC,x,pop,"la"\nD,x,pop,la\n'],
    ["an inch mark closes", 'A,x,pop,la\n"B,x,pop,oops\nC,x,pop,la\nD",x,pop,la\n'],
  ])("rejects only the row of a stray quote that %s", async (_, body) => {
    const result = await load(HEADER + body);
    expect(titles(result).replace('"', "")).toBe("ACD");
    expect(result.rejects).toMatchObject([{ reason: "stray_quote", byte_offset: 37n }]);
    expect(result.warnings).toEqual([expect.stringContaining("byte 37 has a stray quote")]);
  });

  it("rejects only the row of a stray quote where every cell is quoted", async () => {
    const result = await load(`${HEADER}"A","x","pop","la"\n"B","x","pop","oops\n"C","x","pop","la"\n`);
    expect([titles(result), result.counts.rejected]).toEqual(["AC", 1]);
  });

  it.each([
    ['"Two\nlines"', "Two\nlines"],
    ['"Say\n"hi" to me"', 'Say\n"hi" to me'],
    ['"One\nTide,"The Hat""', 'One\nTide,"The Hat"'],
  ])("sees no stray quote in the title %j", async (cell, title) => {
    expect(await load(`${HEADER}${cell},x,pop,la\n`)).toMatchObject({ rows: [{ title }], rejects: [], warnings: [] });
  });

  it("warns of a stray quote that splits only its own row", async () => {
    const result = await load(`${HEADER}"A,x,pop,"one\ntwo"\nB,x,pop,la\n`);
    expect([titles(result), result.warnings]).toEqual(["B", [expect.stringContaining("stray quote")]]);
  });

  it("keeps rows that lyrics quote as lyrics, and warns of very many", async () => {
    const quoting = (rows: number) => `${HEADER}A,x,pop,"read\n${"G,y,rap,no row\n".repeat(rows)}"\n`;
    expect(await load(quoting(2))).toMatchObject({ counts: { read: 1, kept: 1 }, warnings: [] });
    expect((await ingest(quoting(2000))).warnings).toEqual([expect.stringContaining("look like rows")]);
  });

  it("tells a file that was cut off", async () => {
    const result = await load(`${HEADER}A,x,pop,la\nB,x,pop,"oh\noh, oh, oh, oh\nand it sto`);
    expect(result).toMatchObject({ counts: { read: 2, kept: 1 }, rejects: [{ reason: "cut_off" }] });
    expect(result.warnings).toEqual([expect.stringContaining("looks cut off")]);
    expect((await load(`${HEADER}A,x,pop,la\nB,x`)).warnings).toEqual([expect.stringContaining("may be cut off")]);
  });

  it("refuses a large file whose stray quote swallows more than a record may hold", async () => {
    const csv = `${HEADER}A,x,pop,"oops\n${`B,x,pop,${"la ".repeat(340)}\n`.repeat(MAX_RECORD_BYTES / 900)}`;
    for (const rangeBytes of [undefined, 5e6]) {
      await expect(ingest(csv, { rangeBytes })).rejects.toThrow(
        /^file.csv: the row at byte 26 is longer .* stray quote/,
      );
    }
  });
});

it("cleans by a plan that names no format, as release 1f1c524 left it for a retry", async () => {
  const layout = {
    dialect: { separator: 44, padded: false },
    header: ["lyrics"],
    columns: [{ name: "lyrics", position: 0 }],
  };
  const plan = { kind: "songs" as const, layout, warnings: [], boundaries: [7, 13], unsettled: [] };
  const request = { run: "r", source: "s", plan, range: 0, thisYear: 2025 };
  expect(await cleanRange(memoryBuckets(), textOf("lyrics\nla\nna\n"), request)).toMatchObject({
    read: 2,
    rejected: 0,
  });
});

it("fails a range that does not end on a record's end", async () => {
  const text = textOf(`${HEADER}A,x,pop,"one\ntwo"\n`);
  const plan = await planFile(text, { source: "s", options: {}, maxRanges: 1 });
  plan.boundaries.splice(1, 0, HEADER.length + 13);
  const request = { run: "r", source: "s", plan, range: 0, thisYear: 2025 };
  await expect(cleanRange(memoryBuckets(), text, request)).rejects.toThrow("ends inside a record");
});
