import { mkdirSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import iconv from "iconv-lite";
import { expect, it } from "vitest";
import { temporaryFolder } from "../support/folders.ts";
import { ingest } from "../support/ingest.ts";
import { testLake, withoutReport } from "../support/lake.ts";
import { unpacked } from "../support/unpacked.ts";
import { zip64Of } from "../support/zip64.ts";

type Files = Record<string, string | Uint8Array>;

const RUSSIAN = "пар на стекле и я стою у двери";
const zipOf = (files: Files) => zip64Of(Object.entries(files).map(([name, content]) => ({ name, content })));

function folderOf(files: Files) {
  const folder = join(temporaryFolder(), "words");
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content);
  }
  return folder;
}

it.each([
  ["Low Tide - Kettle.txt", { title: "Kettle", artist: "Low Tide" }],
  ["03 - Low Tide - Kettle.txt", { title: "Kettle", artist: "Low Tide" }],
  ["Kettle - Live.txt", { title: "Kettle - Live", artist: null }],
  ["99 Kettles.txt", { title: "99 Kettles" }],
  ["Notice Me.txt", { title: "Notice Me" }],
  ["old_tin_kettle_lyrics.txt", { title: "old tin kettle" }],
  ["Moss/Kettle - Moss.txt", { title: "Kettle", artist: "Moss" }],
  ["Moss/Home/01 Kettle.TXT", { title: "Kettle", artist: "Moss", extra: { album: "Home" } }],
  ["lyrics/Rock/Kettle.txt", { title: "Kettle", artist: null, genre: "rock" }],
])("names the song in %s", async (path, row) => {
  expect((await ingest(zipOf({ [`all/${path}`]: "steam, steam\non the glass" }))).rows).toMatchObject([row]);
});

it("takes an .lrc file's tags, and its lines as they are sung", async () => {
  const lrc =
    "[ti: Ladder]\r\n[ar:Moss]\r\n[offset:+5]\r\n[00:01.20][00:09.00]one <00:02.00>rung\r\n[00:04]more [sic]\r\n";
  const { rows, warnings } = await ingest(lrc, {}, "a - b.lrc");
  expect(rows).toMatchObject([{ title: "Ladder", artist: "Moss", lyrics: "one rung\nmore [sic]\none rung" }]);
  expect(warnings).toEqual([
    expect.stringMatching(/title from .lrc tags .*artist from .lrc tags \(1 song, such as "Moss"/),
  ]);
});

it("reads each file in its own encoding, and rejects those that are empty or no text", async () => {
  const { rows, rejects, warnings } = await ingest(
    zipOf({
      "a.txt": iconv.encode(RUSSIAN, "windows-1251"),
      "b.txt": Buffer.from("\ufeff月が出た", "utf16le"),
      "c.txt": Buffer.from("caf\xe9", "latin1"),
      "d.txt": "",
      "e.txt": "<!DOCTYPE html>",
    }),
  );
  expect(rows.map(({ lyrics }) => lyrics)).toEqual([RUSSIAN, "月が出た", "café"]);
  expect(rejects).toMatchObject(Array(2).fill({ reason: "missing_lyrics" }));
  expect(warnings).toContainEqual(expect.stringContaining("1 file as windows-1251, 1 file as windows-1252"));
  expect(warnings).toContainEqual(expect.stringMatching(/could not be read: e.txt.*HTML/));
});

it("reads the names in an archive from Russian Windows", async () => {
  const zip = zip64Of([{ name: iconv.encode("Отлив - Старое пальто.txt", "cp866"), content: "la" }]);
  expect((await ingest(zip)).rows).toMatchObject([{ title: "Старое пальто", artist: "Отлив" }]);
});

it.each([
  [{ "a.txt": "title\tlyrics\nA\tla\n", "README.txt": "Read", "notes.txt": "Mine" }, ["x/a.txt"]],
  [{ "a.txt": "colour;shape\nred;round\n" }, ["x/a.txt"]],
  [{ "a.csv": "lyrics\nla\n", "How it was made.txt": "By hand" }, ["x/a.csv"]],
  [{ "a.csv": "lyrics\nla\n", "b.txt": "la", "c.txt": "di" }, ["x/a.csv", "x/lyrics"]],
  [{ "README.txt": "Read", "b.txt": "oh, oh\noh, oh" }, ["x"]],
])("tells tables, songs and notes apart in %j", async (files, sources) => {
  expect(Object.keys((await unpacked(zipOf(files))).texts)).toEqual(sources);
});

it("loads a folder's lyrics as one source, which stays unchanged, and says a folder's problem once", async () => {
  const { client, query } = testLake({ intercept: withoutReport });
  const shapes = "colour,shape\nred,round\n";
  const folder = folderOf({ "Moss/Ladder.txt": "one rung", "Moss/Wave.lrc": "[00:01]bye", "a.png": "", "b.png": "" });
  const warnings: unknown[] = [];
  const onProgress = (event) => event.type === "warning" && warnings.push(event.message);
  expect((await client.run([folder], { studies: "none", onProgress })).runs).toMatchObject([{ source: "words" }]);
  expect(warnings).toEqual([expect.stringMatching(/a.png, .*b.png: passed over/)]);
  expect(await query("select title, artist, lyrics from songs order by 1")).toEqual([
    { title: "Ladder", artist: "Moss", lyrics: "one rung" },
    { title: "Wave", artist: "Moss", lyrics: "bye" },
  ]);
  expect((await client.run([folder], { studies: "none" })).runs).toMatchObject([{ status: "unchanged" }]);
  const error = await client.run([folderOf({ "a.csv": shapes, "b.csv": shapes })]).catch((thrown) => thrown);
  expect(error.message.match(/^.*no \w+ column/gm)).toEqual([expect.stringMatching(/^a.csv, b.csv: /)]);
});
