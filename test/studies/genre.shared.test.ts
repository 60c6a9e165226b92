import { readdirSync, readFileSync } from "node:fs";
import { expect, it } from "vitest";
import { testLake } from "../support/lake.ts";
import { describeShared, shared } from "../support/shared.ts";

const SEEDS = ["1", "2", "3"];

async function meanAccuracy(name: string, model = "auto", seeds = SEEDS) {
  const { run, train } = testLake();
  const path = shared("data/songs", name);
  const files = name.endsWith(".csv") ? [path] : readdirSync(path).map((file) => `${path}/${file}`);
  for (const [number, file] of files.entries()) await run(`${number}.csv`, readFileSync(file));
  let sum = 0;
  for (const seed of seeds) {
    const { card } = await train("genre", { folds: "5", seed, model });
    sum += card.models.find(({ selected }) => selected)?.metrics.accuracy ?? 0;
  }
  console.log(`${name}: accuracy ${(sum / seeds.length).toFixed(3)}`);
  return sum / seeds.length;
}

describeShared("the genre study on real lyrics", () => {
  it.each([
    ["genius-pop-rap-rock.csv", 0.683],
    ["portuguese-semicolons.csv", 0.874],
    ["seven-genres", 0.396],
  ])(
    "is a point above scikit-learn on %s, which reaches %d",
    async (name, peer) => expect(await meanAccuracy(name)).toBeGreaterThan(peer + 0.01),
    900_000,
  );

  it("streams seven-genres to within a point of the blend", async () => {
    expect(await meanAccuracy("seven-genres", "streamed", ["1"])).toBeGreaterThanOrEqual(0.408);
  }, 900_000);
});
