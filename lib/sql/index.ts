import type { Analysis } from "./analysis.ts";
import { CHART_ANALYSES } from "./charts/index.ts";
import { DECADE_ANALYSES } from "./decades/index.ts";
import { GENRE_ANALYSES } from "./genres/index.ts";
import { LYRICS_ANALYSES } from "./lyrics/index.ts";
import { PLAY_ANALYSES } from "./plays/index.ts";
import { PREDICTION_ANALYSES } from "./predictions/index.ts";
import { QUALITY_ANALYSES } from "./quality/index.ts";
import { SONG_ANALYSES } from "./songs/index.ts";
import { TOPIC_ANALYSES } from "./topics/index.ts";
import { TRACK_ANALYSES } from "./tracks/index.ts";
import { WORD_ANALYSES } from "./words/index.ts";
import { WORK_ANALYSES } from "./works/index.ts";

export const ANALYSES: readonly Analysis[] = [
  ...QUALITY_ANALYSES,
  ...SONG_ANALYSES,
  ...GENRE_ANALYSES,
  ...LYRICS_ANALYSES,
  ...WORD_ANALYSES,
  ...DECADE_ANALYSES,
  ...TOPIC_ANALYSES,
  ...CHART_ANALYSES,
  ...TRACK_ANALYSES,
  ...PLAY_ANALYSES,
  ...WORK_ANALYSES,
  ...PREDICTION_ANALYSES,
];
