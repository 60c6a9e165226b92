import { charts } from "../../datasets/charts.ts";
import type { LakeData } from "../../lake/lake-data.ts";
import { chartNames, NAMING } from "../chart-names.ts";
import { ChartRun } from "../chart-runs.ts";
import { NONE } from "./compact.ts";

export interface ChartFigures {
  chart: string;
  run: ChartRun;
}

/** Each work's run on one chart: of those that it is on, the one with the most rows. */
export async function chartFigures(
  data: LakeData,
  workOfRow: (row: number) => number,
): Promise<Map<number, ChartFigures>> {
  const nameOf = await chartNames(data);
  const sizes = new Map<string, number>();
  await data.scan({ table: charts, columns: NAMING }, (entry) => {
    const chart = nameOf(entry);
    sizes.set(chart, (sizes.get(chart) ?? 0) + 1);
  });
  const isLarger = (a: string, b: string): boolean => {
    const lead = (sizes.get(a) ?? 0) - (sizes.get(b) ?? 0);
    return lead > 0 || (lead === 0 && a < b);
  };
  const figures = new Map<number, ChartFigures>();
  await data.scan(
    { table: charts, columns: ["week", "rank", "peak_rank", "weeks_on_chart", ...NAMING] },
    (entry, row) => {
      const work = workOfRow(row);
      if (work === NONE || entry.week === null) return;
      const chart = nameOf(entry);
      let own = figures.get(work);
      if (!own || (own.chart !== chart && isLarger(chart, own.chart))) {
        own = { chart, run: new ChartRun(entry.is_monthly === true) };
        figures.set(work, own);
      }
      if (own.chart !== chart) return;
      own.run.add(entry.week, entry.weeks_on_chart);
      own.run.addRank(entry.rank, entry.peak_rank);
    },
  );
  return figures;
}
