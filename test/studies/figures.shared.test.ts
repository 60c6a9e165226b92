import { readFileSync } from "node:fs";
import { expect, it } from "vitest";
import { Random } from "../../lib/ml/random.ts";
import type { StoredModel } from "../../lib/studies/study.ts";
import { testLake } from "../support/lake.ts";
import { describeShared, shared } from "../support/shared.ts";
import { csvOf, modelNamed, selectedModels, sharedFiles } from "../support/studies.ts";

type TestLake = ReturnType<typeof testLake>;

const FIVE_FOLDS = { folds: "5" };

async function lakeWith(...paths: string[]) {
  const lake = testLake();
  for (const path of paths) await lake.run(path, readFileSync(shared("data", path)));
  return lake;
}

async function tracksLake() {
  const lake = testLake();
  for (const [name, content] of sharedFiles("data/tracks/top10")) await lake.run(name, content);
  return lake;
}

/** The rows of a query as a file, with one column's values dealt out anew. */
async function shuffled(lake: TestLake, sql: string, column: string) {
  const rows = (await lake.query(sql)) as Record<string, string | number | null>[];
  const values = new Random(1).shuffle(rows.map((row) => row[column]));
  return csvOf(rows.map((row, index) => ({ ...row, [column]: values[index] })));
}

function bestOf({ card }: StoredModel, metric: string) {
  return Math.max(...card.models.flatMap(({ metrics }) => metrics[metric] ?? []));
}

describeShared("pop-vs-rap on Genius songs", () => {
  const SONGS = "songs/genius-pop-rap-rock.csv";
  const SCIKIT_LEARN = { logistic: 0.728, "naive-bayes": 0.687, tree: 0.729, forest: 0.761, boosted: 0.756 };

  it("keeps up with scikit-learn on the 8 features, and passes 0.90 with the words", async () => {
    const model = await (await lakeWith(SONGS)).train("pop-vs-rap", FIVE_FOLDS);
    expect(model.card.rows).toBe(1200);
    for (const [name, peer] of Object.entries(SCIKIT_LEARN)) {
      expect(modelNamed(model, name).metrics.accuracy, name).toBeGreaterThanOrEqual(peer - 0.02);
    }
    expect(selectedModels(model)[0].metrics.accuracy).toBeGreaterThanOrEqual(0.9);
  });

  it("falls to a coin toss with shuffled genres", async () => {
    const sql = "select title, artist, year, views, genre, lyrics from songs order by byte_offset";
    const lake = testLake();
    await lake.run("shuffled.csv", await shuffled(await lakeWith(SONGS), sql, "genre"));
    expect(bestOf(await lake.train("pop-vs-rap", FIVE_FOLDS), "accuracy")).toBeLessThan(0.55);
  });
});

describeShared("longevity on the Hot 100", () => {
  const FILES = ["songs/billboard-1958-2021.csv", "charts/hot-100.csv.gz"];

  it("reaches an AUC of 0.73, more than the year or the lyrics alone", async () => {
    const model = await (await lakeWith(...FILES)).train("longevity", FIVE_FOLDS);
    expect(model.card.rows).toBeGreaterThanOrEqual(4753);
    expect(model.card.facts?.matchRate).toBeGreaterThan(0.99);
    expect(selectedModels(model)[0].metrics.auc).toBeGreaterThanOrEqual(0.73);
    expect(modelNamed(model, "logistic").metrics.auc).toBeCloseTo(0.635, 1);
    expect(modelNamed(model, "year-only").metrics.auc).toBeCloseTo(0.718, 2);
    expect(modelNamed(model, "lyrics-only").metrics.auc).toBeLessThan(0.7);
    expect(model.card.warnings).toBeUndefined();
  });

  it("keeps little of that on later years", async () => {
    const model = await (await lakeWith(...FILES)).train("longevity", { split: "time", testFrom: "2010" });
    expect(modelNamed(model, "year-only").metrics.auc).toBe(0.5);
    expect(modelNamed(model, "year-and-lyrics").metrics.auc).toBeCloseTo(0.595, 1);
  });

  it("warns that year-end hits are no fair sample", async () => {
    const { card } = await (await lakeWith("songs/billboard-year-end.csv", FILES[1])).train("longevity");
    expect(card.warnings).toEqual([expect.stringMatching(/8\d% of them lasted 16 weeks, against 3\d%/)]);
  });

  it("falls to an AUC of a half with shuffled weeks", async () => {
    const lake = await lakeWith(...FILES);
    const sql = `select '2000-01-01' as date, 1 as rank, title, artist, max(weeks_on_chart) as weeks_on_chart
                 from charts group by title, artist order by title, artist`;
    await lake.run(FILES[1], await shuffled(lake, sql, "weeks_on_chart"));
    expect(bestOf(await lake.train("longevity", FIVE_FOLDS), "auc")).toBeLessThan(0.53);
  });
});

describeShared("popularity on ten artists", () => {
  it("reaches an R² of 0.56 with albums apart, of which the sound alone gives under half", async () => {
    const model = await (await tracksLake()).train("popularity", FIVE_FOLDS);
    const [{ name, metrics }] = selectedModels(model);
    expect([model.card.rows, name]).toEqual([1921, "with-metadata"]);
    expect(metrics.r2).toBeGreaterThanOrEqual(0.56);
    expect(model.card.facts).toMatchObject({ withMetadataR2: metrics.r2, soundOnlyR2: expect.closeTo(0.26, 1) });
  });

  it("selects the original's 1,907 tracks, and its forest passes an R² of 0.28 on a random split", async () => {
    const model = await (await tracksLake()).train("popularity", {
      ...FIVE_FOLDS,
      split: "random",
      selection: "original",
    });
    expect(model.card).toMatchObject({ rows: 1907, facts: { rowsBalanced: 1312 } });
    const { r2, r2Grouped } = modelNamed(model, "forest").metrics;
    expect(r2).toBeGreaterThanOrEqual(0.28);
    expect(r2Grouped).toBeGreaterThan(0.2);
    expect(r2Grouped).toBeLessThan(r2);
    expect(modelNamed(model, "wide-forest").metrics.r2Grouped).toBeCloseTo(0.428, 3);
    expect(modelNamed(model, "with-metadata").metrics.r2Grouped).toBeGreaterThanOrEqual(0.56);
    expect(modelNamed(model, "linear").metrics.r2).toBeCloseTo(0.159, 2);
    expect(modelNamed(model, "logistic", "classification").metrics.accuracy).toBeCloseTo(0.63, 1);
    expect(selectedModels(model).map(({ role }) => role)).toEqual(["candidate", "candidate"]);
  });

  it("falls to the mean and a coin toss with shuffled popularity", async () => {
    const sql = `select title, credit as artists, element_at(genres, 1) as genre, album, popularity, release_year, duration_ms, danceability, energy, tempo, valence
                 from tracks order by source, byte_offset`;
    const lake = testLake();
    await lake.run("shuffled.csv", await shuffled(await tracksLake(), sql, "popularity"));
    const model = await lake.train("popularity", FIVE_FOLDS);
    expect(bestOf(model, "r2")).toBeLessThan(0.01);
    expect(bestOf(model, "accuracy")).toBeLessThan(0.55);
  });
});
