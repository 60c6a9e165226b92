import * as z from "zod";
import { isoDate } from "../../datasets/values/dates.ts";
import { count } from "../../figures.ts";
import { logisticRegression } from "../../ml/dense/linear.ts";
import { denseLearner, type Method } from "../../ml/dense/model.ts";
import { meanOf } from "../../ml/dense/table.ts";
import { allRows, type Features, type Learner } from "../../ml/learner.ts";
import { boostedTrees } from "../../ml/trees/learners.ts";
import { type Candidate, candidate, majority } from "../predictive/candidates.ts";
import { defineStudy } from "../predictive/define.ts";
import { TEST_FROM } from "../predictive/description.ts";
import { sampleSetting } from "../settings.ts";
import { judgedOn, stayLabels, WEEKS, weeksToJudge } from "../stays.ts";
import { NotEnoughData } from "../study.ts";
import { TableWriter } from "../table-writer.ts";
import { readChart, shownName } from "./chart.ts";
import { type Entry, FEATURES, newEntries } from "./entries.ts";
import { forecasts } from "./tables.ts";

const BOOST = { link: "logit", rounds: 60, learningRate: 0.1, depth: 3, leastLeafRows: 30 } as const;
const RANK_BOOST = { ...BOOST, rounds: 40, learningRate: 0.15, depth: 2 };

export const study = defineStudy({
  name: "forecast",
  description: "Predicts whether a new entry will stay long on the chart, from what was known at its debut.",
  revision: 1,
  from: {
    kind: "charts",
    insteadOfPredict:
      "forecast judges a new entry by the chart's earlier weeks, so it cannot score a file or a text by itself. " +
      "Load the latest chart with songlake run, then read the table forecasts, or: songlake query --name latest-forecasts",
  },
  settings: {
    split: z
      .literal("time", { error: "A forecast is always tested on later years. Choose them with --set testFrom=YEAR" })
      .default("time")
      .describe("Always time: it is tested on later years than it learns from."),
    testFrom: TEST_FROM,
    weeks: WEEKS,
    chart: z
      .string()
      .trim()
      .default("")
      .describe(
        "Which chart, as runs-per-chart names it. By default the largest weekly or daily one that is long enough.",
      ),
    sample: sampleSetting(6000, "The most entries that a model learns from: the latest."),
  },
  async select(data, { chart: wanted, weeks }) {
    const { positions, calendar, ...chart } = await readChart(data, wanted, weeks);
    const { entries, alreadyOn } = newEntries(positions, weeks);
    const judged = entries.filter(({ stay }) => calendar.canJudge(stay.debut, weeks));
    const recent = entries.filter(({ stay }) => calendar.isRecent(stay.debut, weeks));
    if (judged.length === 0) {
      throw new NotEnoughData(
        `it needs new entries that are followed by ${weeksToJudge(weeks)} weeks of the chart, and has none: of ` +
          `${count(entries.length + alreadyOn)} songs, ${count(alreadyOn)} were already on the chart when first seen.`,
      );
    }
    const knownBy = judged.map(({ stay }) => judgedOn(stay.debut, weeks));
    return {
      total: judged.length,
      positions: allRows(judged.length),
      targets: Float64Array.from(judged, ({ stay }, row) => Number((stay.lastedOn ?? Infinity) < knownBy[row])),
      labels: stayLabels(weeks),
      columns: columnsOf(judged),
      groups: Uint32Array.from(judged, ({ stay }) => stay.artists[0].number),
      timeline: { days: judged.map(({ stay }) => stay.debut), knownBy },
      chart,
      weeks,
      recent,
      counts: {
        latestChart: isoDate(calendar.last),
        alreadyOnChart: alreadyOn,
        lostToGaps: entries.length - judged.length - recent.length,
        tooRecentToJudge: recent.length,
      },
    };
  },
  tasks: ({ sample }) => [
    {
      name: "forecast",
      headline: "auc",
      candidates: [
        majority,
        onLatest(sample, "rank-only", ["debut rank"], boostedTrees(RANK_BOOST)),
        onLatest(sample, "logistic", FEATURES, logisticRegression),
        onLatest(sample, "boosted", FEATURES, boostedTrees(BOOST)),
      ],
    },
  ],
  facts: ({ chart, counts, targets }) => ({
    ...(chart.isOneOfSeveral && { chart: shownName(chart) }),
    ...counts,
    shareThatLasted: meanOf(targets),
  }),
  warnings: ({ chart, counts, weeks }) => [
    ...(chart.sequel === undefined
      ? []
      : [
          `The chart "${shownName(chart)}" ends on ${counts.latestChart}. The weeks after it are of "${chart.sequel}", ` +
            "which counts as another chart and is not forecast. If the two are one, give their files the same chart and region columns.",
        ]),
    ...(counts.tooRecentToJudge > 0
      ? []
      : [
          `The table forecasts is empty: no song is known to have entered in the ${weeksToJudge(weeks)} weeks up to ` +
            `${counts.latestChart}, the chart's last date. Check that date, and that the weeks before it are loaded.`,
        ]),
  ],
  async writeTables(output, { chart, weeks, recent }, [model]) {
    const columns = columnsOf(recent);
    const features = { column: (name) => columns.get(name) } as Features;
    const table = new TableWriter(output, forecasts);
    for (const [row, { stay }] of recent.entries()) {
      const { title, artist, key } = stay.song;
      await table.add({
        chart: chart.name || null,
        debut: stay.debut,
        title,
        artist,
        match_key: key,
        debut_rank: stay.debutRank,
        weeks_so_far: stay.weeks,
        target_weeks: weeks,
        probability: model?.predict(features, row)[1] ?? null,
      });
    }
    await table.flush();
  },
  report: {
    question: "Will a new entry stay on the chart?",
    needs: "two years or more of a weekly or daily chart",
    finding({ metric, score, selected, models, facts }, percent) {
      if (metric !== "auc") return undefined;
      const byRank = models.find(({ name }) => name === "rank-only");
      const beside = byRank && byRank !== selected ? `; by the debut rank alone, ${percent(byRank.metrics.auc)}` : "";
      return {
        highlight: `${percent(score)} of pairs`,
        sentence: [
          `Given a lasting and a brief new entry from ${String(facts?.testFrom).slice(0, 4)} on, a model of earlier ` +
            `years picks the lasting one at its debut ${percent(score)} of the time${beside}.`,
        ],
      };
    },
  },
});

/** Charts change their rules and listeners their habits, so the latest entries teach most. Rows are in order of date. */
function onLatest(rows: number, name: string, columns: readonly string[], method: Method): Candidate {
  const { needs, fit } = denseLearner(columns, method);
  const learner: Learner = { needs, fit: (examples, all, random) => fit(examples, all.subarray(-rows), random) };
  return candidate(name, [{ parameters: {}, learner }]);
}

function columnsOf(entries: readonly Entry[]): Map<string, Float32Array> {
  return new Map(FEATURES.map((name, at) => [name, Float32Array.from(entries, ({ features }) => features[at])]));
}
