import { readdirSync, readFileSync } from "node:fs";
import { expect, it } from "vitest";
import { songs } from "../../../lib/datasets/songs.ts";
import { LakeData } from "../../../lib/lake/lake-data.ts";
import { readManifest } from "../../../lib/lake/manifest.ts";
import { findCovers, LEAST_SCORE, LEAST_SHINGLES } from "../../../lib/studies/works/covers.ts";
import { creditedArtists, titleKey } from "../../../lib/text/identity.ts";
import { testLake, withoutReport } from "../../support/lake.ts";
import { describeShared, shared } from "../../support/shared.ts";
import { exactPairs } from "./exact-covers.ts";

/** Acts that the files name in two ways. */
const RESPELT = /^(?:sisq|snoop|banks)|jeezy$/;

describeShared("covers among the real songs", () => {
  it("are those of an exact comparison of all pairs", async () => {
    const { run, lake } = testLake({ intercept: withoutReport });
    for (const name of readdirSync(shared("data", "songs")).filter((name) => name.endsWith(".csv")))
      await run(name, readFileSync(shared("data", "songs", name)));
    const data = new LakeData(lake.buckets, await readManifest(lake.buckets));
    const columns = ["song_id", "title", "artist", "lyrics", "is_song"] as const;
    const rows = await data.collect({ table: songs, columns }, (song) => ({
      id: song.song_id,
      title: titleKey(song.title ?? ""),
      artists: song.artist ? creditedArtists(song.artist).map((name) => RESPELT.exec(name)?.[0] ?? name) : [],
      lyrics: song.is_song && song.artist ? Buffer.from(song.lyrics ?? []) : "",
    }));
    const texts = rows.map(({ lyrics }) => lyrics);
    const exact = exactPairs(texts, LEAST_SCORE).map(({ earlier, later, score, size }) => {
      const [one, other] = [rows[earlier], rows[later]];
      const isByOthers = !one.artists.some((artist) => other.artists.includes(artist));
      const isSure = size >= LEAST_SHINGLES && one.title === other.title && isByOthers;
      return { ids: [one.id, other.id].sort().join(), score, isSure };
    });
    const scores = new Map(exact.map(({ ids, score }) => [ids, score]));
    const sure = exact.filter(({ isSure }) => isSure);
    expect(sure.length).toBeGreaterThan(150);

    for (const [bandBins, recall] of [
      [2, 0.99],
      [3, 0.94],
    ] as const) {
      const found = new Map<string, number | null>();
      await findCovers(data, (cover) => found.set([cover.song_id, cover.other_song_id].sort().join(), cover.score), {
        limits: { bandBins },
      });
      for (const [ids, score] of found) expect(score).toBeCloseTo(scores.get(ids) ?? 0, 2);
      expect(sure.filter(({ ids }) => found.has(ids)).length / sure.length).toBeGreaterThan(recall);
    }
  });
});
