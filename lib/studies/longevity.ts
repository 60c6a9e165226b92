import { meanOf } from "../ml/dense/table.ts";
import { sampleRows } from "../ml/evaluation/splits.ts";
import { allRows } from "../ml/learner.ts";
import { Random } from "../ml/random.ts";
import { splines, tfIdf } from "../ml/text/encodings.ts";
import { boostedTrees } from "../ml/trees/learners.ts";
import { joinSongsToCharts } from "./chart-runs.ts";
import { tooFewSongs } from "./left-out.ts";
import { candidate, dense, linear, majority, original } from "./predictive/candidates.ts";
import { defineStudy } from "./predictive/define.ts";
import { SONGS } from "./predictive/songs.ts";
import { sampleSetting, wholeNumber } from "./settings.ts";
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

export const study = defineStudy({
  name: "longevity",
  description: "Predicts whether a song stays long on the charts, and shows what its lyrics add to its year.",
  revision: 1,
  from: SONGS,
  joins: ["charts"],
  settings: {
    weeks: wholeNumber(2, 1000).default(16).describe("A song has lasted if it was on the charts for this many weeks."),
    sample: sampleSetting(40_000, "The most chart songs to learn from."),
  },
  async select(data, { weeks, sample, seed }) {
    const { hits: all, ...counts } = await joinSongsToCharts(data);
    const lasted = all.filter(({ run }) => run.weeks >= weeks).length;
    if (Math.min(lasted, all.length - lasted) < LEAST_SONGS_PER_CLASS) {
      throw await tooFewSongs(
        data,
        `it needs ${LEAST_SONGS_PER_CLASS} songs that charted for ${weeks} weeks and as many that charted for fewer. ` +
          `Of ${counts.songsLookedUp} songs with a title and an artist, ${all.length} are on the charts and ${lasted} lasted.`,
        { words: false },
      );
    }
    const hits = Array.from(sampleRows(allRows(all.length), sample, new Random(seed)), (index) => all[index]);
    return {
      total: all.length,
      positions: Uint32Array.from(hits, ({ position }) => position),
      targets: Float64Array.from(hits, ({ run }) => Number(run.weeks >= weeks)),
      labels: [`under ${weeks} weeks`, `${weeks} weeks or more`],
      fallbacks: { year: hits.map(({ run }) => run.entryYear) },
      counts,
    };
  },
  tasks: () => [{ name: "longevity", headline: "auc", candidates: CANDIDATES }],
  drivers: "for and against",
  facts({ counts, targets }, [outcome]) {
    const [both, year] = ["year-and-lyrics", "year-only"].map((name) => aucOf(outcome?.models ?? [], name));
    return {
      ...counts,
      matchRate: counts.songsMatched / counts.songsLookedUp,
      rowsUsed: targets.length,
      shareThatLasted: meanOf(targets),
      ...(both !== undefined && year !== undefined && { aucAddedByLyrics: both - year }),
    };
  },
  report: {
    question: "Will a hit stay on the chart?",
    needs: "a weekly chart and the lyrics of its songs",
    finding({ metric, score, selected, models }, percent) {
      if (metric !== "auc") return undefined;
      const byYear = aucOf(models, "year-only");
      const beside = byYear === undefined ? "" : `; by the year alone, ${percent(byYear)}`;
      return {
        highlight: `${percent(score)} of pairs`,
        sentence: [
          `Given a lasting hit and a brief one, a model picks the lasting one ${percent(score)} of the time`,
          `${selected.name === "year-only" ? ", by the year alone" : beside}.`,
        ],
      };
    },
  },
});

/** Held-out songs that all had one outcome give no AUC. */
function aucOf(models: readonly ModelResult[], name: string): number | undefined {
  return models.find((model) => model.name === name)?.metrics.auc;
}
