import { readFileSync } from "node:fs";
import { beforeAll, expect, it } from "vitest";
import { Random } from "../../../lib/ml/random.ts";
import { testLake, withoutReport } from "../../support/lake.ts";
import { describeShared, shared } from "../../support/shared.ts";
import { csvOf } from "../../support/studies.ts";

const YEAR_END = "songs/billboard-year-end.csv";
const TRACKS = "saved/songs-normalize.csv";

describeShared("works on the Hot 100", () => {
  let lake: ReturnType<typeof testLake>;
  beforeAll(async () => {
    lake = testLake({ intercept: withoutReport });
    for (const path of ["charts/hot-100.csv.gz", YEAR_END, TRACKS])
      await lake.run(path, readFileSync(shared("data", path)));
    await lake.train("works");
  }, 300_000);

  async function charted(rows: string) {
    const [counts] = await lake.query(`
      select count(*) as songs, count(chart_peak) as found
      from (select distinct title, artist, match_key from ${rows})
      left join work_keys using (match_key) left join works using (work_id)`);
    return counts as { songs: number; found: number };
  }

  it("finds 99.5% of the year-end hits from 1959 on", async () => {
    const { songs, found } = await charted("songs where year >= 1959");
    expect(songs).toBe(3706);
    expect(found / songs).toBeGreaterThanOrEqual(0.995);
  });

  it("finds 1,370 of songs-normalize's 1,754", async () => {
    const { songs, found } = await charted("tracks");
    expect(songs).toBe(1754);
    expect(found).toBeGreaterThanOrEqual(1370);
  });

  it("links under 1% once the artists are shuffled among the titles", async () => {
    const shuffled = async (sql: string) => {
      const rows = (await lake.query(`${sql} order by byte_offset`)) as Record<string, string>[];
      const artists = new Random(1).shuffle(rows.map(({ artist }) => artist));
      return csvOf(rows.map((row, at) => ({ ...row, artist: artists[at] })));
    };
    await lake.run(
      YEAR_END,
      await shuffled("select title, artist, 'we sing all night' as lyrics from songs where year >= 1959"),
    );
    await lake.run(TRACKS, await shuffled("select title, artist, tempo from tracks"));
    await lake.train("works");
    for (const table of ["songs", "tracks"]) {
      const { songs, found } = await charted(table);
      expect(songs).toBeGreaterThan(1700);
      expect(found / songs).toBeLessThan(0.01);
    }
  });
});
