import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { temporaryFolder } from "../support/folders.ts";
import { asJsonLines, savedByDuckDb } from "../support/formats.ts";
import { ingest } from "../support/ingest.ts";
import { workbookOf } from "../support/xlsx.ts";
import { zipOf } from "../support/zip.ts";

type Rows = Record<string, string | number | null>[];

const SONGS: Rows = [
  { title: "Kettle", artist: "Low Tide", year: 1999, lyrics: 'steam, "steam"\non the \\ glass 🎵', mood: "calm" },
  { title: "Café", artist: null, year: 3000, lyrics: "un café\n\ndeux cafés", mood: null },
  { title: "Silent", artist: "Moss", year: null, lyrics: null, mood: "still" },
  { title: "Ladder", artist: "Moss", year: 2004, lyrics: " one rung more ", mood: "<up> & on" },
];
const TRACKS: Rows = [
  { title: "Kettle", artists: "Low Tide; Moss", duration_ms: 201_000, energy: 0.25, loudness: -7.5, shelf: 1.5 },
  { title: "Ladder", artists: "Moss", duration_ms: 185_500, energy: null, loudness: -11, shelf: 2 },
];
const CHARTS: Rows = [
  { date: "2020-01-04", rank: 1, title: "Kettle", artist: "Low Tide", region: "se", streams: 3_000_000_000 },
  { date: "2020-01-04", rank: 1, title: "Kettle", artist: "Low Tide", region: "no", streams: null },
];

const gridOf = (rows: Rows) => [Object.keys(rows[0]), ...rows.map((row) => Object.values(row))];

function asCsv(rows: Rows) {
  const cellOf = (value: unknown) => (typeof value === "string" ? `"${value.replaceAll('"', '""')}"` : (value ?? ""));
  return gridOf(rows)
    .map((cells) => `${cells.map(cellOf).join()}\n`)
    .join("");
}

function asParquet(rows: Rows) {
  const file = join(temporaryFolder(), "rows.jsonl");
  writeFileSync(file, asJsonLines(rows));
  return savedByDuckDb(`from read_json('${file}')`);
}

const FORMATS: Record<string, (rows: Rows) => string | Promise<Uint8Array>> = {
  "JSON Lines": asJsonLines,
  "JSON Lines in a zip": (rows) => zipOf({ "rows.jsonl": asJsonLines(rows) }),
  JSON: (rows) => JSON.stringify(rows, null, 2),
  Parquet: asParquet,
  "Parquet in a zip": async (rows) => zipOf({ "rows.parquet": await asParquet(rows) }),
  xlsx: async (rows) => workbookOf({ Rows: gridOf(rows) }),
};

/** Without what tells where in which file a row was. */
async function tableOf(content: string | Uint8Array, rangeBytes?: number) {
  const { rows, rejects, ...rest } = await ingest(content, { rangeBytes });
  return {
    ...rest,
    rows: rows.map(({ source, byte_offset, song_id, ...row }) => row),
    rejects: rejects.map(({ reason }) => reason),
  };
}

it.each([
  ["songs", SONGS, { read: 5, kept: 3, duplicates: 1, rejected: 1 }],
  ["tracks", TRACKS, { read: 3, kept: 2, duplicates: 1, rejected: 0 }],
  ["charts", CHARTS, { read: 3, kept: 2, duplicates: 1, rejected: 0 }],
])("makes the same table of %s from every format, at any range size", async (kind, distinct, counts) => {
  const rows = [...distinct, distinct[0]];
  const expected = await tableOf(asCsv(rows));
  expect(expected).toMatchObject({ kind, counts });
  for (const [format, save] of Object.entries(FORMATS)) {
    const file = await save(rows);
    for (const rangeBytes of [undefined, 150, 20]) expect(await tableOf(file, rangeBytes), format).toEqual(expected);
  }
});
