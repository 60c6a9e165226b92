import { type Analysis, withView } from "../analysis.ts";
import { meansOfThirds } from "../group-means.ts";
import measuredSound from "../views/measured-sound.sql";
import selectedTracks from "../views/selected-tracks.sql";
import correlationMatrix from "./correlation-matrix.sql";
import originalTrackFigures from "./original-track-figures.sql";
import popularityByDanceability from "./popularity-by-danceability.sql";
import popularityByTempo from "./popularity-by-tempo.sql";
import popularityCorrelations from "./popularity-correlations.sql";
import tempoAndKey from "./tempo-and-key.sql";
import tempoHistogram from "./tempo-histogram.sql";
import trackCount from "./track-count.sql";
import tracksPerArtist from "./tracks-per-artist.sql";
import tracksPerGenre from "./tracks-per-genre.sql";
import tracksPerKey from "./tracks-per-key.sql";
import tracksPerMood from "./tracks-per-mood.sql";
import tracksPerYear from "./tracks-per-year.sql";

const SOUND = ["energy", "valence", "danceability", "acousticness", "loudness", "tempo", "seconds"];

export const TRACK_ANALYSES: Analysis[] = [
  {
    name: "track-count",
    description: "The number of tracks, and of those selected for the analyses of tracks.",
    sql: withView(selectedTracks, trackCount),
    tables: ["tracks"],
  },
  {
    name: "tracks-per-artist",
    description: "Selected tracks per artist.",
    sql: withView(selectedTracks, tracksPerArtist),
    tables: ["tracks"],
  },
  {
    name: "tracks-per-genre",
    description: "The 100 genres with the most selected tracks, and their share of those that have one.",
    sql: withView(selectedTracks, tracksPerGenre),
    tables: ["tracks"],
  },
  {
    name: "tracks-per-mood",
    description: "Selected tracks that are happy, calm, intense or sad, by valence and energy.",
    sql: withView(selectedTracks, tracksPerMood),
    tables: ["tracks"],
  },
  {
    name: "tracks-per-year",
    description: "Selected tracks per year of release.",
    sql: withView(selectedTracks, tracksPerYear),
    tables: ["tracks"],
  },
  {
    name: "sound-trends",
    description: "The audio features of the earliest and the latest third of the tracks, in all and in each source.",
    sql: withView(selectedTracks, meansOfThirds({ view: measuredSound, measures: SOUND })),
    tables: ["tracks"],
  },
  {
    name: "tempo-histogram",
    description: "Selected tracks per rounded tempo.",
    sql: withView(selectedTracks, tempoHistogram),
    tables: ["tracks"],
  },
  {
    name: "tracks-per-key",
    description: "Selected tracks per key and mode.",
    sql: withView(selectedTracks, tracksPerKey),
    tables: ["tracks"],
  },
  {
    name: "tempo-and-key",
    description: "The 20 commonest pairs of rounded tempo and key.",
    sql: withView(selectedTracks, tempoAndKey),
    tables: ["tracks"],
  },
  {
    name: "popularity-by-tempo",
    description: "Mean popularity at each rounded tempo.",
    sql: withView(selectedTracks, popularityByTempo),
    tables: ["tracks"],
  },
  {
    name: "popularity-by-danceability",
    description: "Mean popularity at each hundredth of danceability.",
    sql: withView(selectedTracks, popularityByDanceability),
    tables: ["tracks"],
  },
  {
    name: "popularity-correlations",
    description: "The correlation of popularity with rounded tempo and with danceability.",
    sql: withView(selectedTracks, popularityCorrelations),
    tables: ["tracks"],
  },
  {
    name: "correlation-matrix",
    description: "The correlation of every pair among popularity and the audio features.",
    sql: withView(selectedTracks, correlationMatrix),
    tables: ["tracks"],
  },
  {
    name: "original-track-figures",
    description: "The count, top artist, top tempo and correlations of the tracks that the published study selects.",
    sql: originalTrackFigures,
    tables: ["tracks"],
  },
];
