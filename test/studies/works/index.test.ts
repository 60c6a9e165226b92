import { expect, it } from "vitest";
import { charts } from "../../../lib/datasets/charts.ts";
import { readManifest, updateManifest } from "../../../lib/lake/manifest.ts";
import { partKey } from "../../../lib/lake/table.ts";
import { ParquetBuilder } from "../../../lib/parquet/writer.ts";
import { ANALYSES } from "../../../lib/sql/index.ts";
import { testLake, withoutReport } from "../../support/lake.ts";

const WORKS = { studies: ["works"] };
const CHART = "date,rank,song,artist";

function songsCsv(...names: string[]) {
  return `title,artist,lyrics\n${names.map((name) => `${name},we sing of ${name.replace(",", " by")} all night`).join("\n")}\n`;
}

function worksLake() {
  const lake = testLake({ intercept: withoutReport });
  const rows = async (sql: string) => (await lake.query(sql)).map(Object.values);
  return { ...lake, rows, ids: async () => Object.fromEntries(await rows("select title, work_id from works")) };
}

function analysis(name: string) {
  return ANALYSES.find((one) => one.name === name)?.sql ?? "";
}

it("joins the four tables, and takes each work's figures from one chart", async () => {
  const { run, rows } = worksLake();
  await run("songs.csv", songsCsv("Rain,Ada", "Rain (Live),Ada", "Rain,Bo", "Nobody's,"));
  await run("tracks.csv", "track_id,title,artist,tempo\nt1,Rain - 2011 Remaster,Ada,120\nt2,Rain (Remix),Ada,128\n");
  await run(
    "charts.csv",
    `${CHART},region,peak,weeks\n2020-01-04,9,Rain (Falls),Ada & Cy,US,9,1\n2020-01-11,7,Rain (Falls),Ada & Cy,US,7,2\n` +
      "2020-01-11,8,Rain (Remix),Ada,US,8,1\n2019-06-01,1,Rain,Ada,Peru,1,1\n2019-06-01,40,Old,Di,Peru,2,30\n",
  );
  const plays = "played_at,title,artist\n2021-01-01T10:00:00Z,rain,ADA\n2021-01-02T10:00:00Z,Rain - Live,Ada\n";
  expect((await run("plays.csv", plays, WORKS)).studies).toEqual({ works: "trained" });
  const columns = "w.title, w.artist, s.title as song, track_id, chart, chart_debut, chart_peak, chart_weeks, plays";
  expect(await rows(`select ${columns} from works w left join songs s using (song_id) order by 2`)).toEqual([
    ["Rain", "Ada", "Rain", "t1", "US", "2020-01-04", 7, 2, 2],
    ["Rain", "Bo", "Rain", null, null, null, null, null, null],
    ["Old", "Di", null, null, "Peru", "2019-06-01", 2, 30, null],
  ]);
  const keys = ["songs", "charts", "tracks", "plays"].map((table) => `select match_key from ${table}`).join(" union ");
  expect(await rows("select match_key from work_keys order by 1")).toEqual(
    await rows(`select * from (${keys}) where match_key is not null order by 1`),
  );
});

it("counts a play that two exports have once, as the analyses do", async () => {
  const { run, rows, query } = worksLake();
  const times = (...minutes: string[]) => minutes.map((minute) => `2021-01-01T10:${minute}Z,Rain,Ada`);
  const timed = times("03:10", "03:40", "20:00").map((play, at) => `${play},${[180_000, 5000, 180_000][at]}`);
  await run("spotify.csv", `played_at,title,artist,ms_played\n${timed.join("\n")}\n`);
  await run("again.csv", `played_at,title,artist,ms_played\n${timed[2]}\n`);
  await run("lastfm.csv", `played_at,title,artist\n${times("00:10", "40:00").join("\n")}\n`, WORKS);
  expect(await rows("select plays from works")).toEqual([[4]]);
  expect(await query(analysis("play-count"))).toMatchObject([{ plays: 4 }]);
});

it("points to the row that was published last, whatever the files are called", async () => {
  const { run, rows } = worksLake();
  const source = () => rows("select source from works join songs using (song_id)");
  await run("z.csv", songsCsv("Rain,Ada"));
  await run("a.csv", songsCsv("RAIN,Ada"), WORKS);
  expect(await source()).toEqual([["a.csv"]]);
  await run("z.csv", songsCsv("Rain!,Ada"), WORKS);
  expect(await source()).toEqual([["z.csv"]]);
});

it("keeps each work's id as files are added, reordered, respelt, removed and brought back", async () => {
  const { run, ids, train, client } = worksLake();
  const first = ["Rain (Falls Down),Bo & Ada", "Unforgetable,Ada", "Snow,Ada"];
  await run("a.csv", songsCsv(...first), WORKS);
  const { "Rain (Falls Down)": rain, Unforgetable: unforgettable, Snow: snow } = await ids();
  expect(new Set([rain, unforgettable, snow]).size).toBe(3);

  await run("b.csv", songsCsv("Hail,Ada", "Rain,Ada & Bo"), WORKS);
  const { Hail: hail } = await ids();
  await run("a.csv", songsCsv("Snow,Ada", "Unforgettable,Ada"), WORKS);
  await train("works");
  expect(await ids()).toEqual({ Rain: rain, Unforgettable: unforgettable, Snow: snow, Hail: hail });

  await client.remove("b.csv");
  expect(await ids()).toEqual({ Unforgettable: unforgettable, Snow: snow });
  await run("c.csv", songsCsv("Rain,Ada & Bo"), WORKS);
  expect(await ids()).toEqual({ Rain: rain, Unforgettable: unforgettable, Snow: snow });
});

it("warns a query while the links are older than the files, and not after a rebuild", async () => {
  const { run, rebuild, client } = worksLake();
  const warnings = async (sql: string) => {
    const said: string[] = [];
    await client.query(sql, { onProgress: (event) => event.type === "warning" && said.push(event.message) });
    return said;
  };
  await run("a.csv", songsCsv("Rain,Ada", "Snow,Bo"), WORKS);
  await rebuild();
  expect(await warnings("select * from works")).toEqual([]);
  await run("a.csv", songsCsv("Snow,Bo", "Rain,Ada"));
  expect(await warnings("select * from works")).toEqual([expect.stringContaining("songlake train works")]);
  expect(await warnings("select * from songs")).toEqual([]);
});

it("says that a source has no keys, and still counts its weeks with those of a newer one", async () => {
  const { run, rows, lake } = worksLake();
  await run("old.csv", `${CHART}\n2020-01-04,1,Rain,Ada\n`);
  const [old] = (await readManifest(lake.buckets)).sources;
  const { source, byte_offset, week, rank, title, artist } = charts.columns;
  const released = new ParquetBuilder({ source, byte_offset, week, rank, title, artist });
  released.append({
    source: ["old.csv"],
    byte_offset: [22n],
    week: [18_265],
    rank: [1],
    title: ["Rain"],
    artist: ["Ada"],
  });
  await lake.buckets.cleaned.put(partKey(charts, old.run, 0), released.finish());
  await updateManifest(lake.buckets, async (manifest) => ({
    ...manifest,
    sources: manifest.sources.map(({ rules, parts, ...rest }) => rest),
  }));

  const newer = `${CHART}\n2020-01-11,2,Rain,Ada\n2020-01-18,3,RAIN,Ada Featuring Bo\n`;
  const { studyNotes } = await run("new.csv", newer, WORKS);
  expect(studyNotes.works).toMatch(/match_key is null in 1 source .*\(old\.csv\).*songlake rebuild/);
  expect(await rows("select chart_peak, chart_weeks from works")).toEqual([[1, 3]]);
  expect(await rows(`select best_rank, weeks from (${analysis("longest-chart-runs")})`)).toEqual([[1, 3]]);
});

it("is skipped where no row names a song", async () => {
  const { run } = worksLake();
  const { studies, studyNotes } = await run("a.csv", "genre,lyrics\npop,we sing all night long\n", WORKS);
  expect([studies.works, studyNotes.works]).toEqual(["skipped", "no row has both a title and an artist"]);
});
