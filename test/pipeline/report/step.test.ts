import { expect, it } from "vitest";
import { renderReport, storedReport, writeReport } from "../../../lib/pipeline/report/step.ts";
import { testLake } from "../../support/lake.ts";

const SONGS = "genre,lyrics\npop,la la\nrap,yo yo\n";

it("stores the same page that it renders", async () => {
  const { lake, run } = testLake();
  await run("a.csv", SONGS);
  expect(await storedReport(lake)).toBeUndefined();
  await writeReport(lake);
  expect(await storedReport(lake)).toBe(await renderReport(lake));
});

it("does not offer a stored page once the lake has changed", async () => {
  const { lake, run } = testLake();
  await run("a.csv", SONGS);
  await writeReport(lake);
  await run("b.csv", SONGS);
  expect(await storedReport(lake)).toBeUndefined();
  await writeReport(lake);
  expect(await storedReport(lake)).toContain("<h1>4 songs</h1>");
});

it("is written by the training task, also when no study has enough data", async () => {
  const { lake, run } = testLake();
  await run("a.csv", SONGS, { studies: ["genre"] });
  expect(await storedReport(lake)).toContain("<h1>2 songs</h1>");
});
