import { gzipSync } from "node:zlib";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { walk } from "../../lib/formats/json/walk.ts";
import { ingest } from "../support/ingest.ts";
import { unpacked } from "../support/unpacked.ts";
import { zip64Of } from "../support/zip64.ts";

const load = (document: unknown) => ingest(JSON.stringify(document, null, 1));

const KETTLE = { title: "Kettle", artist: "Low Tide", lyrics: "steam\non the glass" };
const LADDER = { title: "Ladder", artist: "Moss", lyrics: "one rung more" };
const SONGS = [KETTLE, LADDER];
const NAMES = Object.keys(KETTLE);
const byColumn = (cells: (name: string) => unknown) => Object.fromEntries(NAMES.map((name) => [name, cells(name)]));
const track = (id: string, name: string) => ({ id, name, duration_ms: 201_000, artists: [{ name: "Moss, Jr." }] });
const TRACKS = [track("a1", "Kettle"), track("a2", "Ladder")];

it.each([
  ["records", SONGS],
  ["columns", byColumn((name) => ({ 0: KETTLE[name], 7: LADDER[name] }))],
  ["a list for each column", byColumn((name) => SONGS.map((song) => song[name]))],
  ["index", { 0: KETTLE, 1: LADDER }],
  ["split", { columns: NAMES, index: [0, 1], data: SONGS.map(Object.values) }],
  ["table", { schema: { fields: NAMES.map((name) => ({ name, type: "string" })) }, data: SONGS }],
  ["rows under a header", [NAMES, ...SONGS.map(Object.values)]],
  ["a list in an envelope", { meta: { status: 200 }, response: { hits: SONGS } }],
])("reads the same songs from %s", async (_, document) => {
  const expected = { kind: "songs", rows: SONGS.map((song) => ({ ...song, extra: {} })), warnings: [] };
  const result = await load(document);
  expect({ ...result, rows: result.rows.map((row) => ({ ...row, extra: row.extra ?? {} })) }).toMatchObject(expected);
  expect(result.rows.map((row) => Object.keys(row.extra ?? {}))).toEqual([[], []]);
  expect(await ingest(gzipSync(JSON.stringify(document)), { rangeBytes: 9 })).toEqual(result);
});

it.each([
  ["by title", { Kettle: { lyrics: "la" }, Ladder: { lyrics: "di" } }],
  [
    "by column, with titles for an index",
    { lyrics: { Kettle: "la", Ladder: "di" }, year: { Kettle: 2001, Ladder: 2002 } },
  ],
  ["in lists by title", { Kettle: [{ lyrics: "la" }], Ladder: [{ lyrics: "di" }] }],
])("keeps the keys of records %s", async (_, document) => {
  const { rows } = await ingest(JSON.stringify(document), { map: { title: "key" } });
  expect(rows).toMatchObject([
    { title: "Kettle", lyrics: "la" },
    { title: "Ladder", lyrics: "di" },
  ]);
});

describe("LyricsGenius", () => {
  const song = {
    id: 71,
    title: "Kettle",
    primary_artist: { id: 7, name: "Low Tide" },
    featured_artists: [{ id: 8, name: "Zoë" }],
    release_date_components: { year: 2004 },
    stats: { pageviews: 1200 },
    song_relationships: [{ songs: [{ id: 1, title: "Other" }] }],
    lyrics: "steam",
  };
  const row = {
    source_id: "71",
    title: "Kettle",
    artist: "Low Tide",
    featured_artists: ["Zoë"],
    year: 2004,
    views: 1200n,
  };

  it.each([
    ["song", song],
    ["artist", { id: 7, name: "Low Tide", songs: [song] }],
    ["album", { id: 9, artist: { name: "Various" }, name: "Home", tracks: [{ number: 1, song }] }],
  ])("reads one %s", async (_, document) => {
    expect((await load(document)).rows).toMatchObject([row]);
  });

  it("hands down the artist's name, wherever it stands, and says so", async () => {
    const { rows, warnings } = await load([
      { songs: [{ title: "Kettle", lyrics: "la" }], id: 1, name: "Low Tide" },
      { name: "Moss", id: 2, songs: [{ title: "Ladder", lyrics: "di" }] },
    ]);
    expect(rows).toMatchObject([{ artist: "Low Tide", source_id: null }, { artist: "Moss" }]);
    expect(warnings).toEqual([expect.stringMatching(/was given artist from "\[\].name"/)]);
  });
});

describe("Spotify and Last.fm", () => {
  const items = TRACKS.map((track) => ({ is_local: false, track: { ...track, track: true } }));
  const page = (part: unknown[]) => JSON.stringify({ items: part, next: null });

  it.each([
    ["a playlist", JSON.stringify({ id: "p", name: "Mix", owner: { id: "me" }, tracks: { items } })],
    ["a page on each line", `${page(items.slice(0, 1))}\n${page(items.slice(1))}\n`],
    ["pages one after another", page(items.slice(0, 1)) + page(items.slice(1))],
    ["a playlist's tracks", JSON.stringify(items.map(({ track }) => ({ ...track, is_local: false })))],
  ])("reads %s", async (_, json) => {
    expect((await ingest(json)).rows).toMatchObject([
      { track_id: "a1", title: "Kettle", artists: ["Moss, Jr."], album: null },
      { track_id: "a2", title: "Ladder", duration_ms: 201_000 },
    ]);
  });

  it("gives an album's tracks its name and date, and not its popularity", async () => {
    const album = { album_type: "album", artists: [{ name: "Moss" }], id: "b", name: "Home", popularity: 9 };
    const { rows } = await load({ ...album, tracks: { items: TRACKS }, release_date: "1999-03" });
    expect(rows).toMatchObject(Array(2).fill({ album: "Home", release_year: 1999, popularity: null }));
  });

  it("says which list of a search it took", async () => {
    const { rows, warnings } = await load({
      artists: { items: [{ name: "Moss", genres: ["pop"] }] },
      tracks: { items: TRACKS },
    });
    expect(rows).toHaveLength(2);
    expect(warnings).toEqual(['The records were taken from "tracks.items", and not from "artists.items".']);
  });

  it("reads the playlists of an account's export", async () => {
    const entry = { trackName: "Kettle", artistName: "Moss", albumName: "Home", trackUri: "spotify:track:a1" };
    const { rows } = await load({ playlists: [{ name: "Mix", items: [{ track: entry, episode: null }] }] });
    expect(rows).toMatchObject([
      { title: "Kettle", artist: "Moss", album: "Home", track_id: "a1", extra: { playlist: "Mix" } },
    ]);
  });

  it("reads recent tracks as plays", async () => {
    const play = {
      artist: { mbid: "", "#text": "Moss" },
      image: [{ size: "small", "#text": "a.png" }],
      album: { mbid: "", "#text": "Home" },
      name: "Kettle",
      date: { uts: "1680340500", "#text": "01 Apr 2023, 09:15" },
    };
    expect(await load({ recenttracks: { track: [play], "@attr": { page: "1" } } })).toMatchObject({
      kind: "plays",
      rows: [{ title: "Kettle", artist: "Moss", album: "Home", played_at: "2023-04-01T09:15:00.000Z" }],
    });
  });
});

it("gives a chart's entries its date, also as pandas writes one", async () => {
  const entry = { song: "Kettle", artist: "Moss", this_week: 1 };
  for (const document of [[{ date: "2019-01-05", data: [entry] }], [{ ...entry, date: 1546646400000 }]]) {
    expect(await load(document)).toMatchObject({ kind: "charts", rows: [{ week: "2019-01-05", rank: 1 }] });
  }
});

it("reads a document below a comment, or in a Markdown fence", async () => {
  for (const text of ['// Mine\n[{"lyrics": "la"}]', '```json\n[\n{"lyrics": "la"}\n]\n```']) {
    expect((await unpacked(text)).texts).toEqual({ x: '{"lyrics":"la"}\n' });
  }
});

it("leaves JSON Lines where they lie, even with a broken first line", async () => {
  for (const first of ['{"lyrics": "la"}', '{"lyrics": "la']) {
    const lines = `${first}\n{"lyrics": "di"}\n`;
    expect((await unpacked(lines)).texts).toEqual({ x: lines });
  }
});

it("keeps long numbers as written, and reads Python's NaN and a line end in a text", async () => {
  const { texts } = await unpacked(
    '\ufeff[\n {"id": 12345678901234567890, "year": NaN, "lyrics": "NaN\r\nla"},\n null\n]',
  );
  expect(texts.x).toBe('{"id":12345678901234567890,"year":null,"lyrics":"NaN\\nla"}\n{}\n');
});

it("passes over an archive's JSON that is not music data", async () => {
  const files = { "Userdata.json": { email: "a@example.org" }, "Follow.json": [], "songs.json": SONGS };
  const zip = zip64Of(Object.entries(files).map(([name, value]) => ({ name, content: JSON.stringify(value) })));
  const { texts, warnings } = await unpacked(zip);
  expect(Object.keys(texts)).toEqual(["x/songs.json"]);
  expect(warnings).toEqual(["The archive's other files were not read: Follow.json, Userdata.json."]);
});

it.each([
  ["cut off: it ends at byte 20", '[{"lyrics": "la"}, {'],
  ['not valid at byte 18: "{\\"a\\": 1}]" stands where "," or "]" should', '[{"lyrics": "la"} {"a": 1}]'],
  ["holds no records", '{"items": []}'],
  ["holds no records", "[]"],
  ["limit of 64 levels", `[{"a": ${"[".repeat(99)}`],
  ["limit of 16 MiB", `[{"lyrics": "${"la".repeat(9e6)}"}]`],
])("refuses with the words: %s", async (words, json) => {
  expect((await unpacked(json)).texts.x).toContain(words);
});

it("hands over what JSON.parse finds, wherever the chunks end", async () => {
  const property = fc.asyncProperty(fc.array(fc.jsonValue()), fc.integer({ min: 1, max: 9 }), async (values, size) => {
    const bytes = Buffer.from(JSON.stringify({ "é\n": values }, null, size % 3));
    async function* chunks() {
      for (let start = 0; start < bytes.length; start += size) yield bytes.subarray(start, start + size);
    }
    const taken: unknown[] = [];
    const meet = (path) => (path.length === 3 ? "take" : "enter");
    for await (const _ of walk(chunks(), { meet, take: (path, json) => taken.push([...path, json]) }));
    expect(taken).toEqual(values.map((value, at) => [0, "é\n", at, JSON.stringify(value)]));
  });
  await fc.assert(property, { seed: 14, numRuns: 60 });
});

describe("lyrics under their titles", () => {
  const TITLES = ["Kettle", "Text", "Ladder", "Stamp", "Wave", "1999"];
  const byTitle = (titles) => Object.fromEntries(titles.map((title) => [title, `${title}\nis here\nand there\nagain`]));

  it.each([0, 1])("are songs, at an indent of %i", async (indent) => {
    const { rows, warnings } = await ingest(JSON.stringify(byTitle(TITLES), null, indent));
    expect(rows.map(({ title }) => title).sort()).toEqual(TITLES.toSorted());
    expect(warnings).toEqual([expect.stringContaining("their keys for titles")]);
  });

  it("keep the keys above them", async () => {
    const document = { Moss: byTitle(TITLES.slice(0, 2)), "Low Tide": byTitle(TITLES.slice(2, 5)) };
    const { rows } = await ingest(JSON.stringify(document), { map: { artist: "key" } });
    expect(rows.map(({ artist }) => artist)).toEqual(["Moss", "Moss", "Low Tide", "Low Tide", "Low Tide"]);
  });

  it("are not made of an object of short texts", async () => {
    await expect(load({ a: "one", b: "two", c: "three", d: "four", e: "five" })).rejects.toThrow("no lyrics column");
  });
});
