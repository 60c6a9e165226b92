import { beforeAll, describe, expect, it } from "vitest";
import type { Progress, SimilarTo } from "../../../lib/api/types.ts";
import { Random } from "../../../lib/ml/random.ts";
import { testLake, withoutReport } from "../../support/lake.ts";
import { csvOf } from "../../support/studies.ts";

type Cells = Record<string, string | number | null>;

const SOUND = { danceability: 0.5, energy: 0.5, valence: 0.5, tempo: 120 };
const SILENT = { danceability: null, energy: null, valence: null, tempo: null };
const track = (title: string, artists: string | null, more: Cells = {}): Cells => ({
  ...{ track_id: null, title, artists, duration_ms: 200_000, ...SOUND },
  ...more,
});

async function searchIn(...files: Cells[][]) {
  const lake = testLake({ intercept: withoutReport });
  for (const [index, rows] of files.entries()) await lake.run(`${index}.csv`, csvOf(rows));
  return (song: SimilarTo, top?: number, onProgress?: (event: Progress) => void) =>
    lake.client.similar(song, { by: "sound", top, onProgress });
}

describe("similar by sound", () => {
  let search: Awaited<ReturnType<typeof searchIn>>;
  beforeAll(async () => {
    search = await searchIn(
      [
        track("Tin Roof", "The Gulls", SILENT),
        track("Mute", "Ode", SILENT),
        track("Drum", "Ode", { ...SILENT, tempo: 120 }),
      ],
      [
        track("Tin Roof", "The Gulls, Ode", { track_id: "a" }),
        track("TIN ROOF (feat. Ode)", "Gulls"),
        track("Tin Roof - 2011 Remaster", "The Gulls"),
        track('Tin Roof (From "Rain")', "The Gulls"),
        track("Tin Roof", "Mara", { energy: 0.9, valence: 0.1 }),
        track("Quicker", "Bo", { track_id: "b", tempo: 126 }),
        track("Quicker!", "Bo", { tempo: 127 }),
        track("Ballad", "Cy", { danceability: 0.1, energy: 0.1, valence: 0.1, tempo: 60 }),
      ],
      [track("Toit de tôle", "Les Mouettes", { track_id: "a" })],
    );
  });

  it("lists each other song once, and neither the track's copies nor tracks that cannot be compared", async () => {
    expect(await search({ title: "tin roof", artist: "gulls" })).toEqual([
      { title: "Quicker", artist: "Bo", score: expect.closeTo(0.87, 1), track_id: "b" },
      { title: "Tin Roof", artist: "Mara", score: expect.any(Number), track_id: null },
      { title: "Ballad", artist: "Cy", score: expect.any(Number), track_id: null },
    ]);
  });

  it("finds a track by its guest", async () => {
    expect(await search({ title: "Tin Roof", artist: "Ode" }, 1)).toMatchObject([{ title: "Quicker" }]);
  });

  it("says which features it had to do without", async () => {
    const events: Progress[] = [];
    expect(await search({ title: "Drum" }, 1, (event) => events.push(event))).toMatchObject([{ score: 1 }]);
    expect(events).toEqual([
      { type: "found", title: "Drum", artist: "Ode", track_id: null },
      { type: "warning", message: expect.stringContaining("has no danceability, energy,") },
    ]);
  });

  it.each<[SimilarTo, string]>([
    [{ title: "Tin Roof" }, 'More than one track is called "Tin Roof". Choose one with --artist:\n  "Tin Roof" by'],
    [{ title: "Balad" }, 'No track is called "Balad". The nearest are:\n  "Ballad" by "Cy"'],
    [{ title: "Ballad", artist: "Bo" }, 'No track is called "Ballad" by "Bo". The nearest are:\n  "Ballad" by "Cy"'],
    [{ title: "Mute" }, '"Mute" by "Ode" has no audio features in 0.csv'],
    [{ text: "rain" }, "Lyrics have no sound."],
  ])("refuses %j", async (song, message) => {
    await expect(search(song)).rejects.toThrow(message);
  });

  it("says that a lake has no tracks", async () => {
    await expect((await searchIn())({ title: "Tin Roof" })).rejects.toThrow("The lake has no tracks.");
  });

  it("gives the nearest by standard scores, as a full sort does", async () => {
    const random = new Random(3);
    const sounds = Array.from({ length: 200 }, () => ({
      ...{ danceability: random.next(), energy: random.next() / 2, valence: random.next() },
      tempo: 60 + 120 * random.next(),
    }));
    const squares = sounds.map(() => 0);
    for (const feature of ["danceability", "energy", "valence", "tempo"] as const) {
      const values = sounds.map((sound) => sound[feature]);
      const mean = values.reduce((a, b) => a + b) / values.length;
      const variance = values.reduce((sum, value) => sum + (value - mean) ** 2, 0) / values.length;
      for (const [at, value] of values.entries()) squares[at] += (value - values[0]) ** 2 / variance;
    }
    const expected = squares
      .map((sum, at) => ({ title: `Song ${at}`, score: 1 / (1 + Math.sqrt(sum / 4)) }))
      .sort((a, b) => b.score - a.score)
      .slice(1, 8);
    const search = await searchIn(sounds.map((sound, at) => track(`Song ${at}`, "Ana", sound)));
    expect(await search({ title: "Song 0" }, 7)).toMatchObject(
      expected.map(({ title, score }) => ({ title, score: expect.closeTo(score, 5) })),
    );
  });
});
