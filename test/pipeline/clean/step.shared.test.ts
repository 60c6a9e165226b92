import { readdirSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { ingest } from "../../support/ingest.ts";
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
