import { tracks } from "../../datasets/tracks.ts";
import { Fingerprint } from "../../text/fingerprint.ts";
import { foldName } from "../../text/names.ts";
import { columnMeasure, type Measure, type RowKind, type Values } from "./description.ts";
import { METADATA } from "./track-metadata.ts";

export const AUDIO = [
  "danceability",
  "energy",
  "tempo",
  "acousticness",
  "valence",
  "loudness",
  "liveness",
  "mode",
  "instrumentalness",
  "speechiness",
] as const;

export const FORM = ["duration_ms", "key", "time_signature"];
export const SOUND = [...AUDIO, ...FORM];

/** Spotify gives a tempo of 0 where it found no beat. */
const TEMPO: Measure = { table: tracks, columns: ["tempo"], of: ({ tempo }) => Number(tempo) || Number.NaN };

const fingerprint = new Fingerprint();

/** Every numeric column of tracks is a feature, and so is its metadata. A track without audio features cannot be scored. */
export const TRACKS: RowKind = {
  kind: "tracks",
  table: tracks,
  nothingToRead: "The track has no audio features.",
  measure: (name) => (name === "tempo" ? TEMPO : (METADATA[name] ?? columnMeasure(tracks, name))),
  keys: { apart: keyWithinArtist("album"), copies: keyWithinArtist("title") },
  describer: async () => (values) => (hasAudioFeatures(values) ? { values } : undefined),
};

export function hasAudioFeatures(track: Values): boolean {
  return AUDIO.some((name) => typeof track[name] === "number");
}

/** The same for any spelling of the name. */
function keyWithinArtist(column: "album" | "title"): Measure {
  const of = ({ artist, [column]: name }: Values): number =>
    typeof name === "string" ? Number(fingerprint.add(String(artist)).add(foldName(name)).finish64()) : Number.NaN;
  return { table: tracks, columns: ["artist", column], of };
}
