import * as z from "zod";
import { logisticRegression } from "../ml/dense/linear.ts";
import { denseLearner, type Method } from "../ml/dense/model.ts";
import { naiveBayes } from "../ml/dense/naive-bayes.ts";
import { grid, subsetsOf } from "../ml/evaluation/search.ts";
import { balance } from "../ml/evaluation/splits.ts";
import { rowsWhere, valuesAt } from "../ml/learner.ts";
import { Random } from "../ml/random.ts";
import { tfIdf } from "../ml/text/encodings.ts";
import { boostedTrees, decisionTree, randomForest } from "../ml/trees/learners.ts";
import { tooFewSongs } from "./left-out.ts";
import { candidate, deepForest, dense, linear, majority, only, original } from "./predictive/candidates.ts";
import { classFinding, defineStudy } from "./predictive/define.ts";
import { SONGS } from "./predictive/songs.ts";
import { selectSongs } from "./select.ts";
import { namesIn, sampleSetting } from "./settings.ts";

const LEAST_SONGS_PER_GENRE = 10;

const SENTIMENT = ["title_", "artist_", ""].flatMap((of) => [`${of}sentiment_total`, `${of}sentiment_avg`]);
const EIGHT = ["year", "views", ...SENTIMENT];
const STYLE = ["word_count", "rhyme_density", "words_per_line", "distinct_word_share", "repeated_line_share"];
const WORDS = [tfIdf("lyrics", { contrast: true })];

const BOOST = { rounds: 100, learningRate: 0.05, depth: 3, leastLeafRows: 20 };
const boosted = (settings: typeof BOOST): Method => boostedTrees({ ...settings, link: "logit" });

const CANDIDATES = [
  majority,
  original("logistic", only(denseLearner(EIGHT, logisticRegression))),
  candidate("naive-bayes", dense(EIGHT, naiveBayes, grid({ bins: [4, 8, 16] }))),
  original("tree", dense(EIGHT, decisionTree, grid({ depth: [3, 4, 5], leastLeafRows: [20] }))),
  original("forest", dense(EIGHT, deepForest, [{ trees: 100, leastLeafRows: 5, columnShare: 0.35 }])),
  original("boosted", dense(EIGHT, boosted, [BOOST])),
  candidate("style", dense([...EIGHT, ...STYLE], boosted, [BOOST])),
  candidate("words", linear(WORDS, [30])),
  // Style mostly repeats what the words say, so it counts for far less than it would alone.
  candidate(
    "words-and-style",
    linear(WORDS, [30], { learner: denseLearner([...EIGHT, ...STYLE], boosted(BOOST)), weight: 0.3 }),
  ),
];

/** Small, since it is fitted 765 times a fold. */
const SUBSET_FOREST = { trees: 20, depth: 6, leastLeafRows: 5, columnShare: 0.5 };
const SUBSETS = subsetsOf(EIGHT).map((features) => ({
  parameters: { features: features.join(", "), ...SUBSET_FOREST },
  learner: denseLearner(features, randomForest(SUBSET_FOREST)),
}));

export const study = defineStudy({
  name: "pop-vs-rap",
  description: "Tells two genres apart by sentiment, by style and by words.",
  revision: 1,
  from: SONGS,
  settings: {
    genres: z
      .string()
      .toLowerCase()
      .refine((list) => namesIn(list).length === 2, { error: "Expected two different genres, such as rock,country" })
      .default("pop,rap")
      .describe("The two genres to tell apart. Precision, recall and F1 are those of the second."),
    language: z
      .string()
      .toLowerCase()
      .regex(/^(any|[a-z]{2})$/, { error: "Expected any, or a code of two letters such as en" })
      .default("any")
      .describe("Only songs in this language. The original took en."),
    subsets: z
      .enum(["none", "all"])
      .default("none")
      .describe("With all, a forest is tried on each of the 255 subsets of the 8 features."),
    sample: sampleSetting(40_000, "The most songs to learn from, half of each genre."),
  },
  async select(data, { genres, language, seed, sample }) {
    const labels = namesIn(genres);
    const { distinct, values } = await selectSongs(data, ["genre", "language"], (song) => {
      const label = labels.indexOf(song.genre ?? "");
      return label >= 0 && (language === "any" || song.language === language) && label;
    });
    const sizes = labels.map((_, label) => rowsWhere(distinct, (row) => values[row] === label).length);
    if (Math.min(...sizes) < LEAST_SONGS_PER_GENRE) {
      throw await tooFewSongs(
        data,
        `it needs ${LEAST_SONGS_PER_GENRE} songs of each genre, and found ${sizes[0]} of ${labels[0]} and ${sizes[1]} of ` +
          `${labels[1]}${language === "any" ? "" : ` in ${language}`}. Choose others with --set genres=A,B.`,
        { words: false },
      );
    }
    const positions = balance(distinct, values, new Random(seed), sample);
    return { total: distinct.length, positions, targets: valuesAt(values, positions), labels };
  },
  tasks: ({ subsets }) => [
    { name: "genre", candidates: subsets === "all" ? [...CANDIDATES, candidate("best-subset", SUBSETS)] : CANDIDATES },
  ],
  actual:
    ({ genres }) =>
    ({ genre }) => ({ label: namesIn(genres).find((name) => name === genre) }),
  drivers: "for and against",
  facts: ({ positions }, _outcomes, { subsets }) => ({
    rowsUsed: positions.length,
    ...(subsets === "all" && { subsetsTried: SUBSETS.length }),
  }),
  report: {
    question: "What sets two genres apart?",
    needs: "pop and rap songs with different lyrics, by several artists",
    finding: classFinding("genres"),
  },
});
