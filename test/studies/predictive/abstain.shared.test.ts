import { readdirSync, readFileSync } from "node:fs";
import { beforeAll, describe, expect, it } from "vitest";
import type { PredictInput } from "../../../lib/api/index.ts";
import { Random } from "../../../lib/ml/random.ts";
import { testLake, withoutReport } from "../../support/lake.ts";
import { describeShared, shared } from "../../support/shared.ts";

const TIME_LIMIT = 600_000;
const PORTUGUESE = shared("data/songs/portuguese-semicolons.csv");
const ENGLISH = shared("data/songs/genius-six-genres.csv");
const LINES = ["I love you", "rain on a tin roof", "my truck broke down on the way home", "we dance all night"];

/** Half are random letters, and half can be pronounced. They have from 4 to 120 words. */
function nonsense() {
  const random = new Random(7);
  const pick = (letters: string) => letters[random.below(letters.length)];
  const some = (least: number, most: number, make: () => string) =>
    Array.from({ length: least + random.below(most - least + 1) }, make);
  const letters = () => some(2, 9, () => pick("abcdefghijklmnopqrstuvwxyz")).join("");
  const syllables = () => some(1, 3, () => pick("bdfgklmnprstvz") + pick("aeiou")).join("");
  return Array.from({ length: 400 }, (_, at) => ({
    lyrics: some(4, at % 4 < 2 ? 10 : 120, at % 2 ? letters : syllables).join(" "),
  }));
}

function modelOf(paths: () => string[], study: string, set: Record<string, string> = {}) {
  const { client, run } = testLake({ intercept: withoutReport });
  beforeAll(async () => {
    for (const [number, path] of paths().entries()) await run(`${number}.csv`, readFileSync(path));
    await client.train(study, { set });
  }, TIME_LIMIT);
  return async (name: string, input: PredictInput) => {
    const predictions = await client.predict(input, { study });
    const abstained = predictions.filter(({ note }) => note?.startsWith("The model knows")).length;
    console.log(`${study} ${set.model ?? ""} abstains on ${abstained} of ${predictions.length}: ${name}`);
    return abstained / predictions.length;
  };
}

describeShared("abstaining on real lyrics", () => {
  describe.each([
    ["genre", { model: "blend" }],
    ["genre", { model: "streamed" }],
    ["pop-vs-rap", {}],
  ])("an English %s model with %j", (study, set) => {
    const abstained = modelOf(() => [shared("data/songs/genius-pop-rap-rock.csv")], study, set);

    it("abstains on nonsense and on other languages", async () => {
      expect(await abstained("nonsense", nonsense())).toBeGreaterThanOrEqual(0.9);
      expect(await abstained("Portuguese", PORTUGUESE)).toBeGreaterThanOrEqual(0.9);
      expect(await abstained("Russian", { text: "я иду по улице и думаю о тебе" })).toBe(1);
    });

    it("answers for English songs and lines", async () => {
      expect(await abstained("English", ENGLISH)).toBeLessThanOrEqual(0.02);
      const lines = LINES.map((lyrics) => ({ lyrics }));
      expect(await abstained("lines", lines)).toBe(0);
    });
  });

  describe("a Portuguese model", () => {
    const abstained = modelOf(() => [PORTUGUESE], "genre", { model: "streamed" });

    it("answers for Portuguese, and not for nonsense", async () => {
      expect(await abstained("Portuguese", PORTUGUESE)).toBeLessThanOrEqual(0.02);
      expect(await abstained("a line", { text: "a chuva cai no telhado e eu penso em você" })).toBe(0);
      expect(await abstained("nonsense", nonsense())).toBeGreaterThanOrEqual(0.9);
    });
  });

  describe("a model of lemmas without stop words", () => {
    const folder = shared("data/songs/seven-genres");
    const abstained = modelOf(() => readdirSync(folder).map((file) => `${folder}/${file}`), "genre", {
      model: "streamed",
    });

    it("answers for raw English lyrics, and not for Portuguese", async () => {
      expect(await abstained("English", ENGLISH)).toBeLessThanOrEqual(0.02);
      expect(await abstained("Portuguese", PORTUGUESE)).toBeGreaterThanOrEqual(0.9);
    });
  });
});
