import { Random } from "../../../lib/ml/random.ts";
import { plantedSongs } from "../../support/themes.ts";

export const MOODS = ["calm", "fierce", "sad"];

/** Songs whose mood and year follow their theme. Every tenth has no mood. */
export function moodySongs(count = 240, seed = 1) {
  const random = new Random(seed);
  return plantedSongs(count, MOODS.length, seed).map(({ title, year, lyrics }, at) => ({
    title,
    artist: `Artist ${random.below(40)}`,
    genre: random.next() < 0.5 ? "pop" : "rock",
    year,
    Mood: at % 10 === 9 ? null : MOODS[at % MOODS.length],
    lyrics,
  }));
}

/** Rows of no known kind. A flop has a low score or a quiet room, and the first column only counts. */
export function gigs(count = 300) {
  const random = new Random(3);
  return Array.from({ length: count }, () => ({
    score: Math.round(1000 * random.next()) / 100,
    room: ["loud", "quiet", "small"][random.below(3)],
    noise: random.below(100),
  }))
    .map((gig) => ({ ...gig, result: gig.score < 3 || gig.room === "quiet" ? "flop" : "hit" }))
    .sort((a, b) => a.result.localeCompare(b.result))
    .map((gig, at) => ({ nr: at + 1, ...gig }));
}
