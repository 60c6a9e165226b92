import { readdirSync, readFileSync } from "node:fs";
import { expect, it } from "vitest";
import { testLake } from "../support/lake.ts";
import { describeShared, shared } from "../support/shared.ts";

const SEEDS = ["1", "2", "3"];

async function meanAccuracy(name: string) {
  const { run, train } = testLake();
  const path = shared("data/songs", name);
  const files = name.endsWith(".csv") ? [path] : readdirSync(path).map((file) => `${path}/${file}`);
  for (const [number, file] of files.entries()) await run(`${number}.csv`, readFileSync(file));
  let sum = 0;
  for (const seed of SEEDS) {
    const { card } = await train("genre", { folds: "5", seed });
    sum += card.models.find(({ selected }) => selected)?.metrics.accuracy ?? 0;
  }
  console.log(`${name}: accuracy ${(sum / SEEDS.length).toFixed(3)}`);
  return sum / SEEDS.length;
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
});
