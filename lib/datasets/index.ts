import type { Kind } from "../lake/manifest.ts";
import { artists } from "./artists.ts";
import { charts } from "./charts.ts";
import { plays } from "./plays.ts";
import { songs } from "./songs.ts";
import { tracks } from "./tracks.ts";

/** Every kind of upload. A header belongs to the first that it fits. */
export const DATASETS = { songs, charts, plays, tracks, artists } satisfies Record<Kind, unknown>;
