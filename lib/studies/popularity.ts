import * as z from "zod";
import { tracks } from "../datasets/tracks.ts";
import { listed } from "../figures.ts";
import { linearRegression, logisticRegression } from "../ml/dense/linear.ts";
import { denseLearner } from "../ml/dense/model.ts";
import { grid } from "../ml/evaluation/search.ts";
import { sampleRows } from "../ml/evaluation/splits.ts";
import { Random } from "../ml/random.ts";
import { boostedTrees, decisionTree, randomForest } from "../ml/trees/learners.ts";
import { candidate, deepForest, dense, majority, mean, only, original } from "./predictive/candidates.ts";
import { defineStudy } from "./predictive/define.ts";
import { AUDIO, hasAudioFeatures, TRACKS } from "./predictive/tracks.ts";
import { selectTracks } from "./select.ts";
import { namesIn, sampleSetting, wholeNumber } from "./settings.ts";
import { NotEnoughData } from "./study.ts";

const LEAST_TRACKS = 20;
const TEST_SHARE = 0.25;

const FORM = ["duration_ms", "key", "time_signature"];
const TWELVE = [...AUDIO.filter((name) => name !== "mode"), ...FORM];
const ALL = [...AUDIO, ...FORM, "release_year"];

const DEEP = [{ trees: 100, leastLeafRows: 1, columnShare: 0.3 }];
const BOOST = { rounds: 100, learningRate: 0.05, depth: 4, leastLeafRows: 20 };
const SHALLOW = { depth: [5, 8], leastLeafRows: [1] };

const REGRESSIONS = [
  mean,
  original("linear", only(denseLearner(AUDIO, linearRegression))),
  original("forest", dense(AUDIO, deepForest, DEEP)),
  candidate("boosted", dense(ALL, boostedTrees, [{ ...BOOST, link: "identity" }])),
  candidate("wide-forest", dense(ALL, deepForest, DEEP)),
];

const CLASSIFIERS = [
  majority,
  original("logistic", only(denseLearner(TWELVE, logisticRegression))),
  original("tree", dense(TWELVE, decisionTree, grid(SHALLOW))),
  original("forest", dense(TWELVE, randomForest, grid({ trees: [10, 15], ...SHALLOW, columnShare: [0.3] }))),
  candidate("boosted", dense(ALL, boostedTrees, [{ ...BOOST, link: "logit" }])),
  candidate("wide-forest", dense(ALL, deepForest, DEEP)),
];

export const study = defineStudy({
  name: "popularity",
  description: "Predicts a track's popularity from its audio features.",
  revision: 1,
  from: TRACKS,
  settings: {
    artists: z
      .string()
      .default("")
      .describe(
        "Whose tracks to take, split at semicolons if there is one and otherwise at commas. " +
          "By default the artists who lead more than half of a file, or everyone where no one does.",
      ),
    threshold: wholeNumber(0, 99).default(50).describe("A track is popular if its popularity is above this."),
    sample: sampleSetting(20_000, "The most tracks to learn from."),
  },
  async select(data, settings) {
    const { positions: all, artists } = await selectTracks(data, namesIn(settings.artists));
    const rows = sampleRows(all, settings.sample, new Random(settings.seed));
    const scores = await data.collect({ table: tracks, columns: ["popularity", ...AUDIO], rows }, (track) =>
      hasAudioFeatures(track) ? track.popularity : null,
    );
    const positions = rows.filter((_, index) => scores[index] !== null);
    if (positions.length < LEAST_TRACKS) {
      throw new NotEnoughData(
        `it needs ${LEAST_TRACKS} tracks with a popularity and audio features, and found ${positions.length} among the ` +
          `${all.length} selected${artists.length > 0 ? ` of ${listed(artists)}` : ""}.`,
      );
    }
    return {
      total: all.length,
      positions,
      targets: new Float64Array(scores.filter((score) => score !== null)),
      artists,
    };
  },
  tasks: ({ threshold }) => [
    { name: "regression", testShare: TEST_SHARE, range: [0, 100], candidates: REGRESSIONS },
    {
      name: "classification",
      testShare: TEST_SHARE,
      threshold: { above: threshold, labels: ["not popular", "popular"] },
      candidates: CLASSIFIERS,
    },
  ],
  facts: ({ artists, targets }, [, classification], { threshold }) => ({
    artists: artists.join("; ") || "everyone",
    rowsUsed: targets.length,
    popularShare: targets.filter((popularity) => popularity > threshold).length / targets.length,
    ...(classification
      ? { rowsBalanced: classification.rows }
      : { classification: `skipped: too few tracks or albums on one side of a popularity of ${threshold}` }),
  }),
  report: {
    question: "What makes a track popular?",
    needs: "Exportify playlists with audio features",
    finding: ({ score }, percent) => ({
      highlight: `${percent(Math.max(0, score))} explained`,
      sentence: [`A model explains ${score > 0 ? percent(score) : "none"} of the variation in the tracks' popularity.`],
    }),
  },
});
