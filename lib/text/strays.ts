/** Songs of one language are strays if they are fewer than this, and also less than this share of the songs. */
export const STRAYS = { songs: 500, share: 0.1 };

/** A few English songs in a Portuguese collection say nothing of it, and many of them are mislabelled. */
export function areStrays(songs: number, among: number): boolean {
  return songs < STRAYS.songs && songs < STRAYS.share * among;
}
