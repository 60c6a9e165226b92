import { readFileSync } from "node:fs";
import { expect, it } from "vitest";
import { testLake, withoutReport } from "../../support/lake.ts";
import { describeShared, shared } from "../../support/shared.ts";
import { modelNamed, selectedModels } from "../../support/studies.ts";

async function lakeWith(path: string) {
  const lake = testLake({ intercept: withoutReport });
  await lake.run(path, readFileSync(shared("data", path)));
  return lake;
}

describeShared("forecast on real charts", () => {
  it("reaches an AUC of 0.77 on the Hot 100's debuts from 2015 on, where the rank alone tells nothing", async () => {
    const lake = await lakeWith("charts/hot-100.csv.gz");
    const model = await lake.train("forecast", { testFrom: "2015" });
    expect(selectedModels(model)[0].metrics.auc).toBeGreaterThanOrEqual(0.77);
    expect(modelNamed(model, "logistic").metrics.auc).toBeCloseTo(0.795, 2);
    expect(modelNamed(model, "boosted").metrics.auc).toBeCloseTo(0.794, 2);
    expect(modelNamed(model, "rank-only").metrics.auc).toBeCloseTo(0.5, 1);
    const sql = `select count(*) as entries, min(debut) as first, max(debut) as last from forecasts
                 where probability between 0 and 1`;
    expect(await lake.query(sql)).toEqual([
      { entries: model.card.facts?.tooRecentToJudge, first: "2026-01-10", last: "2026-08-08" },
    ]);
  });

  it.each([
    ["melon-b.csv", "the chart is monthly"],
    ["uk-charts-items.json", "the chart has only 52 weeks"],
  ])("is skipped on %s", async (file, reason) => {
    await expect((await lakeWith(`saved/${file}`)).train("forecast")).rejects.toThrow(reason);
  });
});
