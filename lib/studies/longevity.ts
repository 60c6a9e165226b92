import * as z from "zod";
import { meanOf } from "../ml/dense/table.ts";
import { sampleRows } from "../ml/evaluation/splits.ts";
import { allRows } from "../ml/learner.ts";
import { Random } from "../ml/random.ts";
import { splines, tfIdf } from "../ml/text/encodings.ts";
import { boostedTrees } from "../ml/trees/learners.ts";
import { type ChartRun, joinSongsToCharts } from "./chart-runs.ts";
import { compareWithChart, type Outcome } from "./fair-sample.ts";
import { tooFewSongs } from "./left-out.ts";
import { candidate, dense, linear, majority, original } from "./predictive/candidates.ts";
import { defineStudy } from "./predictive/define.ts";
import { type LabelledRows, TEST_FROM } from "./predictive/description.ts";
import { SONGS } from "./predictive/songs.ts";
import { sampleSetting } from "./settings.ts";
import { judgedOn, stayLabels, WEEKS, weeksToJudge } from "./stays.ts";
import type { ModelResult } from "./study.ts";

const LEAST_SONGS_PER_CLASS = 10;

const STRAIGHT = 2;
const BENT = 4;
/** The chart's rules changed often, and with them the share of songs that last. */
const YEAR_KNOTS = 24;
const PUBLISHED = splines({ word_count: STRAIGHT, title_length: STRAIGHT, sentiment_avg: STRAIGHT });
const LYRICS = [
  tfIdf("lyrics"),
  splines({ word_count: BENT, distinct_word_share: BENT, repeated_line_share: BENT, sentiment_avg: BENT }),
];
const BOOST = { link: "logit", rounds: 60, learningRate: 0.1, depth: 3, leastLeafRows: 20 } as const;
const COSTS = [0.2, 0.5];

const CANDIDATES = [
  majority,
  original("logistic", linear([tfIdf("lyrics"), tfIdf("title"), PUBLISHED], [0.5])),
  candidate("year-only", dense(["year"], boostedTrees, [BOOST])),
  candidate("lyrics-only", linear(LYRICS, COSTS)),
  candidate("year-and-lyrics", linear([...LYRICS, splines({ year: YEAR_KNOTS })], COSTS)),
];

/** The year alone gives every song of a later year the same answer. */
const BY_TIME = CANDIDATES.map((model) => ({ ...model, isReference: model.name === "year-only" }));

export const study = defineStudy({
  name: "longevity",
  description: "Predicts whether a song stays long on the charts, and shows what its lyrics add to its year.",
  revision: 1,
  from: SONGS,
  joins: ["charts"],
  settings: {
    split: z
      .enum(["grouped", "random", "time"])
      .default("grouped")
      .describe(
        "grouped keeps an artist's songs on one side; random is what the original did; time tests on later years.",
      ),
    testFrom: TEST_FROM,
    weeks: WEEKS,
    sample: sampleSetting(40_000, "The most chart songs to learn from."),
  },
  async select(data, { weeks, sample, seed, split }) {
    const { hits: matched, runs, ...counts } = await joinSongsToCharts(data);
    const all = split === "time" ? judged(matched, runs, weeks) : matched;
    const recent = matched.length - all.length;
    const lasted = all.filter(({ run }) => run.weeks >= weeks).length;
    if (Math.min(lasted, all.length - lasted) < LEAST_SONGS_PER_CLASS) {
      throw await tooFewSongs(
        data,
        `it needs ${LEAST_SONGS_PER_CLASS} songs that charted for ${weeks} weeks and as many that charted for fewer. ` +
          `Of ${counts.songsLookedUp} songs with a title and an artist, ${matched.length} are on the charts and ${lasted} lasted.` +
          (recent > 0
            ? ` That leaves out ${recent} which entered in the chart's last ${weeksToJudge(weeks)} weeks.`
            : ""),
        { words: false },
      );
    }
    const hits = Array.from(sampleRows(allRows(all.length), sample, new Random(seed)), (index) => all[index]);
    const ownRuns = hits.map(({ run }) => run);
    const outcomeOf = (run: ChartRun): Outcome => ({ year: run.entryYear, lasted: run.weeks >= weeks });
    return {
      total: all.length,
      positions: Uint32Array.from(hits, ({ position }) => position),
      targets: Float64Array.from(hits, ({ run }) => Number(run.weeks >= weeks)),
      labels: stayLabels(weeks),
      ...(split === "time" ? byDebut(ownRuns, weeks) : { fallbacks: { year: ownRuns.map((run) => run.entryYear) } }),
      counts: { ...counts, ...(split === "time" && { tooRecentToJudge: recent }) },
      comparison: compareWithChart(ownRuns.map(outcomeOf), runs.map(outcomeOf), weeks),
    };
  },
  tasks: ({ split }) => [{ name: "longevity", headline: "auc", candidates: split === "time" ? BY_TIME : CANDIDATES }],
  drivers: "for and against",
  facts({ counts, targets, comparison }, [outcome]) {
    const [both, year] = ["year-and-lyrics", "year-only"].map((name) => aucOf(outcome?.models ?? [], name));
    return {
      ...counts,
      matchRate: counts.songsMatched / counts.songsLookedUp,
      rowsUsed: targets.length,
      shareThatLasted: meanOf(targets),
      shareThatLastedOnChart: comparison.expected,
      ...(both !== undefined && year !== undefined && { aucAddedByLyrics: both - year }),
    };
  },
  warnings: ({ comparison: { warning } }) => (warning ? [warning] : []),
  report: {
    question: "Will a hit stay on the chart?",
    needs: "a weekly chart and the lyrics of its songs",
    finding({ metric, score, selected, models, facts, warnings }, percent) {
      if (warnings)
        return { highlight: "No fair sample", sentence: [`What makes a hit last cannot be told here. ${warnings[0]}`] };
      if (metric !== "auc") return undefined;
      const byYear = aucOf(models, "year-only");
      const beside = byYear === undefined ? "" : `; by the year alone, ${percent(byYear)}`;
      const given = facts?.testFrom
        ? ` from ${String(facts.testFrom).slice(0, 4)} on, a model of earlier years`
        : ", a model";
      const isChecked = facts?.shareThatLastedOnChart !== undefined;
      return {
        highlight: `${percent(score)} of pairs`,
        sentence: [
          `Given a lasting hit and a brief one${given} picks the lasting one ${percent(score)} of the time`,
          `${selected.name === "year-only" ? ", by the year alone" : beside}.`,
          isChecked ? "" : " That may only reflect which songs were loaded: train longevity again to have it checked.",
        ],
      };
    },
  },
});

/** Those that entered long enough before the chart's end for their stay to be known. */
function judged<Hit extends { run: ChartRun }>(hits: Hit[], runs: readonly ChartRun[], weeks: number): Hit[] {
  const end = runs.reduce((latest, run) => Math.max(latest, run.endOfWeek()), Number.NEGATIVE_INFINITY);
  return hits.filter(({ run }) => judgedOn(run.firstDate, weeks) <= end);
}

/**
 * A file may date a song by a later year in which it was still on the chart. Beside a split by the debut that would
 * give the answer away, so the year of the debut takes its place.
 */
function byDebut(runs: readonly ChartRun[], weeks: number): Pick<LabelledRows, "columns" | "timeline"> {
  // A song that came back years later, and only then reached its weeks, was not known to last until then.
  const knownBy = runs.map((run) =>
    run.weeks >= weeks
      ? Math.max(judgedOn(run.firstDate, weeks), run.endOfWeek(weeks))
      : judgedOn(run.firstDate, weeks),
  );
  return {
    columns: new Map([["year", Float32Array.from(runs, (run) => run.entryYear)]]),
    timeline: { days: runs.map((run) => run.firstDate), knownBy },
  };
}

/** Held-out songs that all had one outcome give no AUC. */
function aucOf(models: readonly ModelResult[], name: string): number | undefined {
  return models.find((model) => model.name === name)?.metrics.auc;
}
