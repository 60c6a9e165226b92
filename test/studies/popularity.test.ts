import { describe, expect, it } from "vitest";
import { Random } from "../../lib/ml/random.ts";
import { testLake, withoutReport } from "../support/lake.ts";
import { csvOf, modelNamed, predictorOf, selectedModels } from "../support/studies.ts";

/** Popularity rises with energy. Five tracks an album. */
function tracksOf(artist: string, count: number) {
  const random = new Random(count);
  return Array.from({ length: count }, (_, index) => {
    const energy = random.next();
    return {
      "Track Name": `${artist} ${index}`,
      "Artist Name(s)": artist,
      "Album Name": `Album ${Math.floor(index / 5)}`,
      Popularity: Math.round(20 + 70 * energy),
      Energy: energy as number | null,
      Valence: random.next() as number | null,
    };
  });
}

const ANA = tracksOf("Ana", 100);

async function lakeWith(...files: (typeof ANA)[]) {
  const lake = testLake({ intercept: withoutReport });
  for (const [index, tracks] of files.entries()) await lake.run(`playlist-${index}.csv`, csvOf(tracks));
  return lake;
}

describe("popularity", () => {
  it("selects a model for each task, and predicts a label and a value with what drove it", async () => {
    const model = await (await lakeWith(ANA)).train("popularity");
    expect(selectedModels(model)).toMatchObject([{ task: "regression", name: "linear" }, { task: "classification" }]);
    expect(modelNamed(model, "linear").metrics.r2).toBeGreaterThan(0.99);
    expect(modelNamed(model, "mean").metrics.r2).toBeLessThanOrEqual(0);

    const predict = await predictorOf(model);
    const hit = predict({ energy: 0.9, valence: 0.5 }, true);
    expect(hit).toMatchObject({ label: "popular", value: expect.closeTo(83, 0) });
    expect(hit.drivers?.[0].feature).toBe("energy");
    expect(predict({ energy: 0.1 })).toMatchObject({ label: "not popular", value: expect.closeTo(27, 0) });
    expect(predict({ title: "No features", energy: null })).toEqual({
      label: null,
      probabilities: {},
      note: "The track has no audio features.",
    });
  });

  it("takes the tracks of each file's leader, once a title and never live, as the analyses do", async () => {
    const retitled = (title: string) => ({ ...ANA[0], "Track Name": title, "Album Name": "Extras" });
    const silent = { ...retitled("No features"), Energy: null, Valence: null };
    const extras = [retitled("Ana 1"), retitled("Ana 1 - Live"), retitled("Ana 2 (Live Version)"), silent];
    const lake = await lakeWith([...ANA.slice(0, 30), ...extras, ...tracksOf("Zoë", 21)], tracksOf("Bo", 5));
    expect((await lake.train("popularity")).card).toMatchObject({
      rows: 36,
      facts: { artists: "Ana; Bo", rowsUsed: 35 },
    });
    expect((await lake.train("popularity", { artists: "zoe, BO" })).card.rows).toBe(26);
    await expect(lake.train("popularity", { artists: "Bo" })).rejects.toThrow("found 5 among the 5 selected of Bo");
  });

  it("takes everyone where no one leads, and does without a class that is too rare", async () => {
    const lake = await lakeWith([...tracksOf("Ana", 15), ...tracksOf("Bo", 15)]);
    const model = await lake.train("popularity", { threshold: "95" });
    expect(model.card).toMatchObject({
      rows: 30,
      facts: { artists: "everyone", classification: expect.stringContaining("skipped") },
    });
    expect((await predictorOf(model))({ energy: 1 })).toMatchObject({
      label: "not popular",
      value: expect.closeTo(90, 0),
    });
  });

  it("learns from artists, guests and remixes, shows the sound's figure beside, and scores rows without them", async () => {
    const tracks = ["Ana", "Bo", "Cy"].flatMap((artist, place) =>
      tracksOf(artist, 40 + place).map((track, index) => ({
        ...track,
        "Track Name": `${track["Track Name"]}${index % 4 === 0 ? " - Remix" : ""}`,
        "Artist Name(s)": index % 3 === 0 ? `${artist},Guest ${index}` : artist,
        Popularity: 30 + 20 * place + (index % 3 === 0 ? 15 : 0) - (index % 4 === 0 ? 25 : 0),
      })),
    );
    const lake = await lakeWith(tracks);
    const model = await lake.train("popularity");
    expect(selectedModels(model)[0].name).toBe("with-metadata");
    expect(model.card.facts?.withMetadataR2).toBeGreaterThan(0.7);
    expect(model.card.facts?.soundOnlyR2).toBeLessThan(0.1);

    const sound = { energy: 0.5, valence: 0.5 };
    const rows = [
      { title: "Live Forever", artist: "cy" },
      { title: "New (Club Remix)", artist: "Cy" },
      { title: "New", artists: ["Ana"] },
      { title: "New", artist: "Nobody" },
      {},
    ].map((names) => ({ ...sound, ...names }));
    const events: unknown[] = [];
    const onProgress = (event: unknown) => events.push(event);
    const predictions = await lake.client.predict(rows, { study: "popularity", explain: true, onProgress });
    expect(events).toMatchObject([{ message: expect.stringContaining("does not know the artist of 2 of 5 rows") }]);
    const [cy, remix, ana, unseen, bare] = predictions.map(({ value }) => Number(value));
    expect(cy - remix).toBeGreaterThan(10);
    expect(cy - ana).toBeGreaterThan(20);
    expect([ana < unseen && unseen < cy, ana < bare && bare < cy]).toEqual([true, true]);
    expect(predictions[0].drivers?.[0].feature).toBe("artist");
    expect(predictions[3].drivers?.map(({ feature }) => feature)).not.toContain("artist");
  });

  it("shows, beside a random split, how much of its figure came from recognising albums", async () => {
    const random = new Random(1);
    const albums = Array.from({ length: 20 }, () => ({ Popularity: random.below(100), Energy: random.next() }));
    const lake = await lakeWith(
      ANA.map((track, index) => ({ ...track, ...albums[Math.floor(index / 5)], Valence: 0 })),
    );
    const { metrics } = modelNamed(await lake.train("popularity", { split: "random", folds: "3" }), "forest");
    expect(metrics.r2).toBeGreaterThan(0.7);
    expect(metrics.r2Grouped).toBeLessThan(0.2);
  });
});
