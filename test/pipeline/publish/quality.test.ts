import { describe, expect, it } from "vitest";
import { MOST_EXTRA_KEYS, type PublishedSource } from "../../../lib/lake/manifest.ts";
import { doubtsAbout } from "../../../lib/pipeline/publish/quality.ts";
import { renderReport } from "../../../lib/pipeline/report/step.ts";
import { testLake, withoutReport } from "../../support/lake.ts";
import { zipOf } from "../../support/zip.ts";

const WORDS = "steam on the glass and ink on my thumb and one rung more to climb before the morning light";
const HEADER = "title,artist,genre,mood,language,lyrics";

function csv(rows: number, row = (n: number) => `T${n},Low Tide,pop,calm,en,${WORDS} ${n}`, header = HEADER) {
  return [header, ...Array.from({ length: rows }, (_, n) => row(n)), ""].join("\n");
}

async function loaded() {
  const lake = testLake({ intercept: withoutReport });
  await lake.run("a.csv", csv(20));
  return { ...lake, count: async () => (await lake.query("select count(*) as n from songs"))[0].n };
}

const FAULTY: [string, string, RegExp][] = [
  ["far fewer rows", csv(13), /^It has 13 rows, and the version before had 20\.$/],
  [
    "renamed headers",
    csv(20, undefined, "title,who_did_it,sort_of,mood,language,lyrics"),
    /^It has no values for artist, genre, match_key, which the version before had\. If a header was renamed, name it with --map\.$/,
  ],
  [
    "a column that is mostly null",
    csv(20, (n) => `T${n},Low Tide,${n < 4 ? "pop" : ""},calm,en,${WORDS} ${n}`),
    /^genre is null in 80% of its rows, against 0% in the version before\.$/,
  ],
  [
    "an empty column of the user's own",
    csv(20, (n) => `T${n},Low Tide,pop,,en,${WORDS} ${n}`),
    /no values for extra\.mood/,
  ],
  [
    "many more rejects",
    csv(25, (n) => `T${n},Low Tide,pop,calm,en,${n < 20 ? `${WORDS} ${n}` : ""}`),
    /^20% of its rows are rejected, against 0% in the version before\.$/,
  ],
  [
    "another kind",
    "name,country\nAl,Chile\n",
    /^Its rows go to artists, and those of the version before were in songs\.$/,
  ],
];

describe.each(FAULTY)("a version with %s", (_, content, warning) => {
  it("fails a strict run, which publishes nothing, and otherwise warns", async () => {
    const { run, count, client } = await loaded();
    const strict = await run("a.csv", content, { strict: true });
    expect(strict).toMatchObject({ status: "failed", published: false });
    expect(strict.error?.split("\n")).toContainEqual(expect.stringMatching(warning));
    expect(await count()).toBe(20);
    expect((await client.sources()).sources[0].versions).toHaveLength(1);
    expect(await run("a.csv", content)).toMatchObject({
      status: "succeeded",
      warnings: [expect.stringMatching(warning)],
    });
  });
});

it("has no doubt about ordinary change, or about a column that was dropped on purpose", async () => {
  const { run } = await loaded();
  const changed = csv(15, (n) => `T${n},Low Tide,${n < 12 ? "rock" : ""},calm,en,${WORDS} ${n}`);
  expect(await run("a.csv", changed, { strict: true })).toMatchObject({ status: "succeeded", warnings: [] });
  expect(await run("a.csv", changed, { strict: true, drop: ["mood", "genre"] })).toMatchObject({ status: "succeeded" });
});

it("has no doubt about the --map that it advised", async () => {
  const { run } = testLake({ intercept: withoutReport });
  const renamed = csv(20, undefined, HEADER.replace("genre", "sort_of"));
  await run("a.csv", renamed);
  expect(await run("a.csv", renamed, { map: { genre: "sort_of" } })).toMatchObject({ replaced: 20, warnings: [] });
});

describe("the columns of two versions", () => {
  function version(columns: Record<string, string | null> | undefined, filled: Record<string, number>) {
    return {
      kind: "tracks",
      rows: { read: 200, kept: 200, duplicates: 0, rejected: 0 },
      columns: columns && Object.entries(columns).map(([name, as]) => ({ name, as })),
      filled,
    } as PublishedSource;
  }

  it("differ by a list that has left the file", () => {
    const before = version({ Genres: "genres" }, {});
    expect(doubtsAbout(version({ Sorts: "extra" }, {}), before)).toEqual([expect.stringContaining("for genres")]);
    expect(doubtsAbout(version({ Genres: null }, {}), before)).toEqual([]);
  });

  it("do not differ by what was made of a dropped column, or was dropped since the first release", () => {
    const dropped = version({ Key: null }, {});
    expect(doubtsAbout(dropped, version({ Key: "key" }, { key: 1, tonal_key: 1 }))).toEqual([]);
    expect(doubtsAbout(version({ Tempo: null }, {}), version(undefined, { tempo: 1 }))).toEqual([]);
  });

  it("differ by a rare key only if chance does not explain it", () => {
    const doubts = (share: number) => doubtsAbout(version({}, {}), version({ note: "extra" }, { "extra.note": share }));
    expect([doubts(0.01), doubts(0.05)]).toEqual([[], [expect.stringContaining("extra.note")]]);
  });

  it("do not differ by a key that is no longer among the most common", () => {
    const names = Array.from({ length: MOST_EXTRA_KEYS + 1 }, (_, at) => `k${at}`);
    const [before, fresh] = [names.slice(1), names.slice(0, -1)].map((common) =>
      version(
        Object.fromEntries(names.map((name) => [name, "extra"])),
        Object.fromEntries(common.map((name) => [`extra.${name}`, 0.9])),
      ),
    );
    expect(doubtsAbout(fresh, before)).toEqual([]);
  });
});

it("warns at the top of the report until the version is replaced", async () => {
  const { run, lake } = await loaded();
  await run("a.csv", csv(2));
  expect(await renderReport(lake)).toMatch(/class="alert">.*a\.csv.*It has 2 rows, and the version before had 20/);
  await run("a.csv", csv(21));
  expect(await renderReport(lake)).not.toContain('class="alert"');
});

it("follows the lake's strictness, unless the run says otherwise", async () => {
  const { run, client } = await loaded();
  await client.settings({ strict: true });
  expect(await run("a.csv", csv(2))).toMatchObject({ status: "failed" });
  expect(await run("a.csv", csv(2), { strict: false })).toMatchObject({ status: "succeeded", replaced: 20 });
});

describe("no rows at all", () => {
  it("never replace a source, and leave its upload", async () => {
    const { run, count, rebuild } = await loaded();
    expect(await run("a.csv", csv(0))).toMatchObject({
      status: "failed",
      published: false,
      error: expect.stringMatching(/^a\.csv: it has no rows, so the 20 rows of the version before stay\./),
    });
    await run("b.csv", csv(0));
    expect(await rebuild("a.csv")).toMatchObject([{ status: "succeeded", rows: { kept: 20 } }]);
    expect(await count()).toBe(20);
  });

  it("never empty an archive under another member's name", async () => {
    const { runAll, query } = testLake({ intercept: withoutReport });
    await runAll("x.zip", await zipOf({ "monday.csv": csv(3) }));
    expect(await runAll("x.zip", await zipOf({ "tuesday.csv": csv(0) }))).toMatchObject([{ status: "failed" }]);
    expect(await query("select distinct source from songs")).toEqual([{ source: "x.zip/monday.csv" }]);
  });
});

it("publishes no member of a strict archive if one is doubted or gone", async () => {
  const { runAll, query } = testLake({ intercept: withoutReport });
  await runAll("x.zip", await zipOf({ "a.csv": csv(9), "b.csv": csv(9) }));
  for (const members of [{ "a.csv": csv(10), "b.csv": csv(1) }, { "a.csv": csv(10) }]) {
    const runs = await runAll("x.zip", await zipOf(members), { strict: true });
    for (const run of runs)
      expect(run).toMatchObject({ published: false, error: expect.stringContaining("x.zip/b.csv") });
    expect(await query("select count(*) as n from songs")).toEqual([{ n: 18 }]);
  }
});
