import { defineTable, ORIGIN_COLUMNS } from "../../lake/table.ts";
import { column } from "../../parquet/columns.ts";

export const predictions = defineTable({
  name: "predictions",
  zone: "models",
  description: "What a study's model says of each of the lake's rows, once songlake predict --all has asked for it.",
  partitionedBy: "study",
  columns: {
    study: column("string", "The study."),
    ...ORIGIN_COLUMNS,
    song_id: column("string", "For a song, its id in songs."),
    track_id: column("string", "For a track, its id in tracks."),
    title: column("string", "The row's title."),
    artist: column("string", "The row's artist."),
    label: column("string", "The likeliest class. Null for a quantity, and where note says why."),
    probability: column("double", "How likely that class is."),
    value: column("double", "The estimate of a quantity."),
    actual: column("string", "The row's own class or, for a quantity alone, its number as text. Null if it has none."),
    actual_value: column("double", "The row's own quantity."),
    held_out: column(
      "boolean",
      "True where the row was tested on: the prediction is that of a model which had not seen it. Judge a model by these rows alone.",
    ),
    note: column("string", "Why there is no prediction."),
  },
});
