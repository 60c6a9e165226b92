import type { Analysis } from "../analysis.ts";
import confidentMistakes from "./confident-mistakes.sql";
import guessedLabels from "./guessed-labels.sql";

export const PREDICTION_ANALYSES: Analysis[] = [
  {
    name: "confident-mistakes",
    description: "For each study, the 50 rows whose own label its model is surest is wrong. Often it is.",
    sql: confidentMistakes,
    tables: ["predictions"],
  },
  {
    name: "guessed-labels",
    description: "For each study, what its model says of the rows that have no label: the 1,000 surest.",
    sql: guessedLabels,
    tables: ["predictions"],
  },
];
