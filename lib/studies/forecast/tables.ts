import { defineTable } from "../../lake/table.ts";
import { column } from "../../parquet/columns.ts";

export const forecasts = defineTable({
  name: "forecasts",
  zone: "models",
  description: "A chart's latest new entries, too recent to learn from, each with the probability that it lasts.",
  partitionedBy: "study",
  columns: {
    chart: column("string", "The chart, as runs-per-chart names it. Null if it has no name."),
    debut: column("date", "The date of the song's first chart."),
    title: column("string", "The song's title on that chart."),
    artist: column("string", "Its credit on that chart."),
    match_key: column("string", "The song's match_key in charts."),
    debut_rank: column("int", "Its position on that chart."),
    weeks_so_far: column(
      "int",
      "Its weeks on the chart up to the latest date. The probability takes no account of them.",
    ),
    target_weeks: column("int", "How many weeks count as lasting: the study's setting weeks."),
    probability: column("double", "The probability that it lasts, from what was known at its debut."),
  },
});
