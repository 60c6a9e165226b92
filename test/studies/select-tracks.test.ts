import { describe, expect, it } from "vitest";
import { tracks } from "../../lib/datasets/tracks.ts";
import { LakeData } from "../../lib/lake/lake-data.ts";
import { readManifest } from "../../lib/lake/manifest.ts";
import { Random } from "../../lib/ml/random.ts";
import { withView } from "../../lib/sql/analysis.ts";
import view from "../../lib/sql/views/selected-tracks.sql";
import { selectTracks } from "../../lib/studies/select-tracks.ts";
import { testLake, withoutReport } from "../support/lake.ts";
import { csvOf } from "../support/studies.ts";

type Lake = ReturnType<typeof testLake>;
type Cells = Record<string, string | number | null>;

const track = (title: string, artist: string | null, more: Cells = {}): Cells => ({
  ...{ track_id: null, title, artist, popularity: 50, energy: 0.5 },
  ...more,
});
const times = <Item>(length: number, item: (index: number) => Item) => Array.from({ length }, (_, at) => item(at));

async function lakeWith(files: Record<string, Cells[]>) {
  const lake = testLake({ intercept: withoutReport });
  for (const [name, rows] of Object.entries(files)) await add(lake, name, rows);
  return lake;
}

async function add(lake: Lake, name: string, rows: Cells[]) {
  expect(await lake.run(name, csvOf(rows))).toMatchObject({ status: "succeeded", kind: "tracks" });
}

async function dataOf({ lake }: Lake) {
  return new LakeData(lake.buckets, await readManifest(lake.buckets));
}

/** The selected tracks, once the study and the SQL are seen to agree. In `old` sources no row has a match_key. */
async function selected(lake: Lake, old: string[] = []) {
  const data = await dataOf(lake);
  const scan = data.scan.bind(data);
  data.scan = (columns, visit) =>
    scan(columns, (row, index) =>
      visit(old.includes((row as Cells).source as string) ? { ...row, match_key: null } : row, index),
    );
  const { positions: rows } = await selectTracks(data, { named: [], selection: "recordings" });
  const columns = ["source", "byte_offset", "title", "artist"] as const;
  const ofStudy = await (await dataOf(lake)).collect({ table: tracks, columns, rows }, (row) => ({
    ...row,
    byte_offset: Number(row.byte_offset),
  }));
  const keys = `CASE WHEN source IN ('${old.join("', '")}') THEN NULL ELSE match_key END`;
  const aged = view.replaceAll("FROM tracks", `FROM (SELECT * REPLACE (${keys} AS match_key) FROM tracks)`);
  expect(await lake.query(withView(aged, `SELECT ${columns} FROM selected_tracks ORDER BY 1, 2`))).toEqual(ofStudy);
  return ofStudy.map(({ source, title, artist }) => `${source}: ${title}, ${artist}`);
}

describe("the selection of tracks", () => {
  it("keeps a mixed file's tracks when one artist's playlist is added", async () => {
    const lake = await lakeWith({ "mix.csv": times(40, (at) => track(`Song ${at}`, `Band ${at}`)) });
    await add(lake, "ana.csv", [track("One", "Ana"), track("Two", "Ana"), track("Guest spot", "Band 1")]);
    expect(await selected(lake)).toHaveLength(42);
    const original = await selectTracks(await dataOf(lake), { named: [], selection: "original" });
    expect(original.positions).toHaveLength(2);
  });

  it("keeps the tracks of 60 artists who share three titles", async () => {
    const lake = await lakeWith({
      "mix.csv": times(180, (at) => track(`Song ${at % 3}`, `Band ${Math.floor(at / 3)}`)),
    });
    expect(await selected(lake)).toHaveLength(180);
    const original = await selectTracks(await dataOf(lake), { named: [], selection: "original" });
    expect(original.positions).toHaveLength(3);
  });

  it("counts a recording once however it is spelled, and takes the copy that has audio features", async () => {
    const lake = await lakeWith({
      "a.csv": [track("Déjà Vu", "The Owls", { energy: null }), track("Rain", "Bo"), track("Sun", "Cy")],
      "b.csv": [track("deja vu!", "Owls"), track("RAIN", "Bo"), track("Rain (feat. Di)", "Bo"), track("Sun", "Ed")],
    });
    const both = ["b.csv: deja vu!, Owls", "b.csv: Rain (feat. Di), Bo", "b.csv: Sun, Ed"];
    expect(await selected(lake)).toEqual(["a.csv: Rain, Bo", "a.csv: Sun, Cy", ...both]);
    expect(await selected(lake, ["a.csv", "b.csv"])).toHaveLength(7);
  });

  it("never shrinks as files are added, and is the same in SQL, with keys or without", async () => {
    const random = new Random(16);
    const any = <Item>(...items: Item[]) => items[random.below(items.length)];
    const lake = await lakeWith({});
    let before = 0;
    for (const name of ["m.csv", "c.csv", "x.csv", "a.csv", "p.csv"]) {
      const leader = name < "n" ? any("Ana", "Bo", "Cy") : undefined;
      const rows = times(25, (at) =>
        track(
          any("Rain", "RAIN", "Sun", "Moon") +
            any("", "", " - Live", " - Remix", " (feat. Di)", " [With di]", " ft. Ed"),
          leader && name !== "m.csv" && at < 15 ? leader : any("Ana", "ana", "Bo", "Cy", "Flo", null),
          { track_id: any(null, `id${at}`), popularity: any(null, 1, 2), energy: any(null, 0.5, 0.5) },
        ),
      );
      await add(lake, name, rows);
      const { length } = await selected(lake);
      expect(length).toBeGreaterThanOrEqual(Math.max(1, before));
      before = length;
    }
    expect((await selected(lake, ["m.csv", "x.csv"])).length).toBeGreaterThanOrEqual(before);
  });
});
