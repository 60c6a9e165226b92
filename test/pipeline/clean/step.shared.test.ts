import { readdirSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { ingest } from "../../support/ingest.ts";
import { testLake, withoutReport } from "../../support/lake.ts";
import { describeShared, shared } from "../../support/shared.ts";

describeShared("the known hard cases", () => {
  const cases = JSON.parse(readFileSync(shared("cases/expected.json"), "utf8"));

  it.each(Object.keys(cases))("%s is right at every range size", async (name) => {
    const { table, counts, rows, failsNaming } = cases[name];
    const bytes = readFileSync(shared("cases/uploads", name));
    for (let rangeBytes = 1; rangeBytes <= bytes.length; rangeBytes++) {
      if (failsNaming) {
        for (const word of failsNaming) await expect(ingest(bytes, { rangeBytes })).rejects.toThrow(word);
        continue;
      }
      const result = await ingest(bytes, { rangeBytes });
      const found = result.rows
        .map((row) => ({ ...row, views: typeof row.views === "bigint" ? String(row.views) : row.views }))
        .sort((a, b) => ((a.title ?? a.name) < (b.title ?? b.name) ? -1 : 1));
      expect({ table: result.kind, counts: result.counts, rows: found }).toMatchObject({ table, counts, rows });
    }
  });
});

/** Runs a file or a folder by its path, as a user does, in a lake of its own. */
async function runPath(path: string, options = {}) {
  const { client, query } = testLake({ intercept: withoutReport });
  const { runs } = await client.run([path], { studies: "none", ...options });
  expect(runs).toHaveLength(1);
  return { run: runs[0], query };
}

describeShared("the reported cases", () => {
  const cases = JSON.parse(readFileSync(shared("cases/reported/expected.json"), "utf8"));

  for (const [name, { table, counts, rows }] of Object.entries<Record<string, object>>(cases)) {
    it(`${name} is right at several range sizes`, async () => {
      for (const rangeBytes of [undefined, 64, 13]) {
        const { run, query } = await runPath(shared("cases/reported", name), { rangeBytes });
        const found = await query(`select * from ${table} order by title, byte_offset`);
        expect({ table: run.kind, counts: run.rows, rows: found }).toMatchObject({ table, counts, rows });
      }
    });
  }
});

describeShared("files as people saved them", () => {
  /** The kind, the rows read, and what the README says to notice, as SQL on the table and its value. */
  const FILES: Record<string, [string | null, number, Record<string, unknown>?]> = {
    "spotify-2000.csv": [
      "tracks",
      1994,
      { "round(avg(duration_ms))": 262_443, "count_if(artist in ('Earth', 'Crosby', 'Emerson'))": 0 },
    ],
    "high-popularity.csv": [
      "tracks",
      1686,
      { "count(*)": 1587, "count(energy)": 1587, "count_if(artist in ('Earth', 'Tyler'))": 0 },
    ],
    "songs-normalize.csv": ["tracks", 1821, { "count_if(contains(genres, 'set()') or artist = 'Tyler')": 0 }],
    "spotify-2023.csv": [
      "tracks",
      953,
      { "count_if(contains(artists, 'Tyler, The Creator'))": 6, "count_if(contains(artists, 'The Creator'))": 0 },
    ],
    "most-streamed-2024.csv": ["tracks", 4600, { "count(*) - count(isrc)": 0, "count(*) - count(release_year)": 0 }],
    "tracks.parquet": ["tracks", 4703, { "avg(duration_ms) between 180000 and 300000": true }],
    "charted-billboard.csv": ["charts", 10_600, { "max(rank)": 200 }],
    "regional-us-weekly-2019-01-04--2019-01-11.csv": [
      "charts",
      200,
      { "min(week)": "2019-01-04", "max(week)": "2019-01-04" },
    ],
    "melon-b.csv": ["charts", 2100, { "count_if(week = date '2014-12-01') > 0": true }],
    "uk-charts-items.json": ["charts", 5200, { "count(distinct week)": 52 }],
    "taylor-line-per-row.csv": ["songs", 94],
    "section-per-row.csv": ["songs", 105, { "count(genre)": 0 }],
    "ariana-grande.csv": [
      "songs",
      308,
      {
        "count_if(lyrics like 'lyrics for this song have yet%' and not is_song)": 14,
        "count_if(strpos(title, chr(8203)) > 0)": 0,
      },
    ],
    "letras-pt.csv": ["songs", 42, { "count_if(lyrics like '[%')": 0, "count(*) - count(genre)": 0 }],
    "lyrics.xlsx": ["songs", 565],
    "txt-folder": ["songs", 20, { "count(title)": 20 }],
    "kworb-totals.csv": [null, 1000],
    "spotipy-audio-features.csv": [null, 8141],
  };

  it("lists every file", () => {
    expect([...Object.keys(FILES), "README.md"].sort()).toEqual(readdirSync(shared("data/saved")).sort());
  });

  for (const [name, [kind, read, facts = {}]] of Object.entries(FILES)) {
    it(`${name} loads as its README says`, async () => {
      const path = shared("data/saved", name);
      if (!kind) await expect(runPath(path)).rejects.toThrow("--table");
      const { run, query } = await runPath(path, kind ? {} : { table: "own" });
      expect(run).toMatchObject({ kind, rows: { read } });
      const answers = { "count(*)": run.rows.kept, ...facts };
      const columns = Object.keys(answers).map((sql) => `${sql} as "${sql}"`);
      expect(await query(`select ${columns.join(", ")} from ${kind ?? "own"}`)).toEqual([answers]);
    });
  }
});

describeShared("real files", () => {
  const load = (path: string, options = {}) => ingest(readFileSync(shared("data", path)), options);

  it.each([
    ["songs/genius-pop-rap-rock.csv", { read: 1800, rejected: 0 }],
    ["songs/genius-11-columns.csv", { read: 519, rejected: 0 }],
    ["songs/genius-six-genres.csv", { read: 647, rejected: 0 }],
    ["songs/genius-damaged.csv", { read: 1159, kept: 1060, rejected: 99 }],
    ["songs/seven-genres", { read: 28_372, rejected: 0 }],
    ["songs/portuguese-semicolons.csv", { read: 3200, duplicates: 26, rejected: 0 }],
    ["songs/metrolyrics.csv", { read: 347 }],
    ["songs/billboard-1958-2021.csv", { read: 5056 }],
    ["songs/billboard-year-end.csv", { read: 4028 }],
    ["songs/billboard-raw-scrape.csv", { read: 674, rejected: 53 }],
    ["songs/lyricsfreak-a.csv", { read: 874, kept: 873 }],
    ["songs/lyricsfreak-sample.csv", { read: 1000, rejected: 0 }],
    ["songs/lyricsfreak-no-header.csv", { read: 1000, rejected: 0 }],
    ["charts/hot-100.csv.gz", { read: 354_887, rejected: 0 }],
    ["tracks/top10", { read: 3084, rejected: 0 }],
    ["tracks/track-uri.csv", { read: 578 }],
    ["tracks/no-audio-features.csv", { read: 530 }],
    ["tracks/german.csv", { read: 304 }],
    ["tracks/short-rows.csv", { read: 93, rejected: 0 }],
  ])("%s has its true counts", async (path, expected) => {
    const isFolder = statSync(shared("data", path)).isDirectory();
    const columns = path.includes("no-header") ? ["index", "artist", "title", "lyrics"] : undefined;
    const total = { read: 0, kept: 0, duplicates: 0, rejected: 0 };
    for (const file of isFolder ? readdirSync(shared("data", path)).map((name) => join(path, name)) : [path]) {
      const { kind, counts } = await load(file, { columns, rangeBytes: 300_000 });
      expect(kind).toBe(path.split("/")[0]);
      for (const name of Object.keys(total)) total[name] += counts[name];
    }
    expect(total).toMatchObject(expected);
    expect(total.kept + total.duplicates + total.rejected).toBe(total.read);
  });

  it.each(["songs/genius-damaged.csv", "songs/portuguese-semicolons.csv"])(
    "%s is the same in small ranges",
    async (path) => {
      expect(await load(path, { rangeBytes: 20_000 })).toEqual(await load(path));
    },
  );

  it("tells the books in a raw scrape from its songs, and leaves no furniture", async () => {
    const { rows } = await load("songs/billboard-raw-scrape.csv");
    const isSong = (title: string) => rows.find((row) => String(row.title).startsWith(title))?.is_song;
    expect(["Whole Wide World", "Hey Baby", "Anchorage"].map(isSong)).toEqual([false, false, false]);
    expect(["Puss N' Boots", "Round & Round", "Yo No Se", "I Beg Your Pardon"].map(isSong)).toEqual([
      true,
      true,
      true,
      true,
    ]);
    expect(rows.filter((row) => /Embed$|You might also like|^[^\n]* Lyrics\S/.test(String(row.lyrics)))).toEqual([]);
  });
});
