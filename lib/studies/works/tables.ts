import { defineTable } from "../../lake/table.ts";
import { column } from "../../parquet/columns.ts";

export const workKeys = defineTable({
  name: "work_keys",
  zone: "models",
  description: "The work that each match_key of songs, charts, tracks and plays belongs to.",
  partitionedBy: "study",
  columns: {
    match_key: column("string", "A key of songs, charts, tracks or plays. Each occurs once."),
    work_id: column("string", "Its work in works."),
  },
});

export const works = defineTable({
  name: "works",
  zone: "models",
  description: "One row for each song, however the lake's files spell it, with what each table knows of it.",
  partitionedBy: "study",
  columns: {
    work_id: column("string", "Names the same song when files are added, reordered or replaced."),
    title: column("string", "The title, as one of its rows writes it."),
    artist: column("string", "The artist, as that row writes it."),
    song_id: column("string", "Its row in songs, from the source that was published last."),
    track_id: column("string", "Its row in tracks, from the source that was published last."),
    chart_debut: column("date", "Its first week on the chart, of the weeks that the lake has."),
    chart_peak: column("int", "Its best rank there."),
    chart_weeks: column("int", "How many weeks it spent there."),
    plays: column("int", "How often it was played; null if no history has it."),
    chart: column("string", "The chart of those three figures: the largest that it is on. Null if that has no name."),
  },
});

export const covers = defineTable({
  name: "covers",
  zone: "models",
  description: "Pairs of songs by different artists with nearly the same lyrics. Each pair occurs once.",
  partitionedBy: "study",
  columns: {
    song_id: column("string", "A row of songs: the one with the earlier year or, where that does not tell, the first."),
    other_song_id: column("string", "The other row of songs."),
    score: column("double", "Of the pairs of neighbouring words in either text, the share that both have: 0.4 to 1."),
  },
});

export const WORKS_TABLES = [workKeys, works, covers];
