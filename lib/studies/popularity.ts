import * as z from "zod";
import { tracks } from "../datasets/tracks.ts";
import { listed } from "../figures.ts";
import { linearRegression, logisticRegression } from "../ml/dense/linear.ts";
import { denseLearner } from "../ml/dense/model.ts";
import { grid } from "../ml/evaluation/search.ts";
import { sampleRows } from "../ml/evaluation/splits.ts";
import { Random } from "../ml/random.ts";
import { boostedTrees, decisionTree, randomForest } from "../ml/trees/learners.ts";
import {
  type Candidate,
  candidate,
  deepForest,
  dense,
  majority,
  mean,
  only,
  original,
} from "./predictive/candidates.ts";
import { defineStudy } from "./predictive/define.ts";
import { CATEGORIES, METADATA } from "./predictive/track-metadata.ts";
import { AUDIO, FORM, hasAudioFeatures, SOUND, TRACKS } from "./predictive/tracks.ts";
import { SELECTIONS, type SelectedTracks, selectTracks } from "./select-tracks.ts";
import { namesIn, sampleSetting, wholeNumber } from "./settings.ts";
import { type ModelResult, NotEnoughData } from "./study.ts";

const LEAST_TRACKS = 20;
const TEST_SHARE = 0.25;

const CLASSES = ["not popular", "popular"] as const;
const TWELVE = [...AUDIO.filter((name) => name !== "mode"), ...FORM];
const ALL = [...SOUND, "release_year"];

const DEEP = [{ trees: 100, leastLeafRows: 1, columnShare: 0.3 }];
/** Most flags are the same throughout a node, so it needs more columns to choose from. */
const AMONG_FLAGS = [{ trees: 100, leastLeafRows: 3, columnShare: 0.5 }];
const BOOST = { rounds: 100, learningRate: 0.05, depth: 4, leastLeafRows: 20 };
const SHALLOW = { depth: [5, 8], leastLeafRows: [1] };

const SOUND_ONLY = candidate("sound-only", dense(SOUND, deepForest, DEEP));
const WITH_METADATA = candidate(
  "with-metadata",
  dense([...ALL, ...Object.keys(METADATA)], deepForest, AMONG_FLAGS, Object.keys(CATEGORIES)),
);

const KNOWN_BEYOND_SOUND: Partial<Record<string, string>> = {
  boosted: "their years",
  "wide-forest": "their years",
  [WITH_METADATA.name]: "their metadata",
};

const REGRESSIONS = [
  mean,
  original("linear", only(denseLearner(AUDIO, linearRegression))),
  original("forest", dense(AUDIO, deepForest, DEEP)),
  candidate("boosted", dense(ALL, boostedTrees, [{ ...BOOST, link: "identity" }])),
  candidate("wide-forest", dense(ALL, deepForest, DEEP)),
  SOUND_ONLY,
  WITH_METADATA,
];

const CLASSIFIERS = [
  majority,
  original("logistic", only(denseLearner(TWELVE, logisticRegression))),
  original("tree", dense(TWELVE, decisionTree, grid(SHALLOW))),
  original("forest", dense(TWELVE, randomForest, grid({ trees: [10, 15], ...SHALLOW, columnShare: [0.3] }))),
  candidate("boosted", dense(ALL, boostedTrees, [{ ...BOOST, link: "logit" }])),
  candidate("wide-forest", dense(ALL, deepForest, DEEP)),
  SOUND_ONLY,
  WITH_METADATA,
];

export const study = defineStudy({
  name: "popularity",
  description:
    "Predicts a track's popularity from its audio features and its metadata, and shows what its sound alone tells.",
  // Models from before the metadata still predict, and a higher revision would have `predict` refuse them.
  revision: 1,
  from: TRACKS,
  settings: {
    artists: z
      .string()
      .default("")
      .describe(
        "Whose tracks to take, split at semicolons if there is one and otherwise at commas. " +
          "By default everyone's, but a file that is mostly by one artist gives only the tracks of such artists.",
      ),
    selection: z
      .enum(SELECTIONS)
      .default("recordings")
      .describe(
        "recordings takes each recording once; original takes each title once, whoever sings it, as the published study did.",
      ),
    threshold: wholeNumber(0, 99).default(50).describe("A track is popular if its popularity is above this."),
    sample: sampleSetting(20_000, "The most tracks to learn from."),
  },
  async select(data, settings) {
    const { positions: all, ...whose } = await selectTracks(data, {
      named: namesIn(settings.artists),
      selection: settings.selection,
    });
    const rows = sampleRows(all, settings.sample, new Random(settings.seed));
    const scores = await data.collect({ table: tracks, columns: ["popularity", ...AUDIO], rows }, (track) =>
      hasAudioFeatures(track) ? track.popularity : null,
    );
    const positions = rows.filter((_, index) => scores[index] !== null);
    if (positions.length < LEAST_TRACKS) {
      throw new NotEnoughData(
        `it needs ${LEAST_TRACKS} tracks with a popularity and audio features, and found ${positions.length} among the ` +
          `${all.length} selected${whose.hasEveryone ? "" : ` of ${listed(whose.artists)}`}.`,
      );
    }
    return {
      total: all.length,
      positions,
      targets: new Float64Array(scores.filter((score) => score !== null)),
      whose,
    };
  },
  tasks: ({ threshold }) => [
    { name: "regression", testShare: TEST_SHARE, range: [0, 100], candidates: REGRESSIONS },
    {
      name: "classification",
      testShare: TEST_SHARE,
      threshold: { above: threshold, labels: CLASSES },
      candidates: CLASSIFIERS,
    },
  ],
  actual:
    ({ threshold }) =>
    ({ popularity }) =>
      typeof popularity === "number" ? { label: CLASSES[Number(popularity > threshold)], value: popularity } : {},
  facts: ({ whose, targets }, [regression, classification], { threshold }) => ({
    artists: describeArtists(whose),
    rowsUsed: targets.length,
    ...soundBesideMetadata(regression?.models ?? []),
    popularShare: targets.filter((popularity) => popularity > threshold).length / targets.length,
    ...(classification
      ? { rowsBalanced: classification.rows }
      : { classification: `skipped: too few tracks or albums on one side of a popularity of ${threshold}` }),
  }),
  report: {
    question: "What makes a track popular?",
    needs: "Exportify playlists with audio features",
    finding({ score, selected, models }, percent) {
      const share = (r2: number): string => (r2 > 0 ? percent(r2) : "none");
      const bySound = r2Of(models, SOUND_ONLY);
      const knowing = KNOWN_BEYOND_SOUND[selected.name];
      const beside =
        knowing && bySound !== undefined ? `, knowing ${knowing}; by their sound alone, ${share(bySound)}` : "";
      return {
        highlight: `${percent(Math.max(0, score))} explained`,
        sentence: [`A model explains ${share(score)} of the variation in the tracks' popularity${beside}.`],
      };
    },
  },
});

function describeArtists({ artists, hasEveryone }: Omit<SelectedTracks, "positions">): string {
  if (artists.length === 0) return "everyone";
  return [...artists, ...(hasEveryone ? ["everyone in the other files"] : [])].join("; ");
}

function soundBesideMetadata(models: readonly ModelResult[]): Record<string, number> {
  const [soundOnlyR2, withMetadataR2] = [r2Of(models, SOUND_ONLY), r2Of(models, WITH_METADATA)];
  return soundOnlyR2 === undefined || withMetadataR2 === undefined ? {} : { soundOnlyR2, withMetadataR2 };
}

/** Held-out tracks that are all equally popular give no R². */
function r2Of(models: readonly ModelResult[], { name }: Candidate): number | undefined {
  const r2 = models.find((model) => model.name === name)?.metrics.r2;
  return Number.isFinite(r2) ? r2 : undefined;
}
