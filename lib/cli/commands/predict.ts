import type { HeaderOptions, PredictInput, PredictOptions, Progress, SongText } from "../../api/types.ts";
import { UsageError } from "../../errors.ts";
import { plural } from "../../figures.ts";
import { jsonArray } from "../formats/json.ts";
import { type Format, formatOf, writeRows, writeText } from "../formats/write.ts";
import type { Session } from "../session.ts";
import { describePrediction, describeShares, predictionRows } from "../show-predictions.ts";
import { onProgress } from "../show-progress.ts";
import { print, printJson, warn } from "../terminal.ts";

interface PredictFlags extends HeaderOptions, Partial<SongText> {
  study: string;
  all?: boolean;
  explain?: boolean;
  shares?: PredictOptions["shares"];
  format?: Format;
}

export async function predict(session: Session, file: string | undefined, flags: PredictFlags): Promise<void> {
  if (flags.all) return predictAll(session, file, flags);
  const format = formatOf(session, flags);
  const input = inputOf(file, flags);
  const { study, explain = false, shares, map, columns, encoding, rowPer } = flags;
  if (file === undefined && format === "table") {
    const [prediction] = await session.lake.predict(input, { study, explain, shares, onProgress });
    return print(describePrediction(prediction));
  }
  // A table holds its last rows back to align them, and the warnings belong below it.
  const events: Progress[] = [];
  const options = {
    study,
    explain,
    shares,
    map,
    columns,
    encoding,
    rowPer,
    onProgress: (event: Progress) => events.push(event),
  };
  const result = await session.lake.predictPages(input, options);
  if (format === "json")
    await writeText(
      jsonArray(result.pages, ({ prediction }) => JSON.stringify(prediction)),
      format,
    );
  else await writeRows(predictionRows(result, explain), format);
  for (const event of events) {
    if (event.type === "estimated") warn(describeShares(event.shares));
    else onProgress(event);
  }
}

async function predictAll(
  { lake, json, lakeFlag }: Session,
  file: string | undefined,
  { study }: PredictFlags,
): Promise<void> {
  if (file !== undefined) throw new UsageError("--all scores the lake's own rows, and takes no file.");
  const result = await lake.predictAll({ study, onProgress });
  if (json) return printJson(result);
  const queries = ["confident-mistakes", "guessed-labels"].map(
    (name) => `  npx songlake query --name ${name}${lakeFlag}`,
  );
  print(
    [
      `${study}: ${plural(result.rows, "row")} in predictions. Later uploads keep it up to date.`,
      "",
      "Try next:",
      ...queries,
    ].join("\n"),
  );
}

function inputOf(file: string | undefined, { text, title, artist, year, map, columns }: PredictFlags): PredictInput {
  if (file !== undefined && text === undefined) {
    if ((title ?? artist ?? year) === undefined) return file;
    throw new UsageError("--title, --artist and --year go with --text. A file has them as columns.");
  }
  if (file === undefined && text !== undefined) {
    if ((map ?? columns) === undefined) return { text, title, artist, year };
    throw new UsageError("--map and --columns go with a file.");
  }
  throw new UsageError('Give exactly one of: a file, such as songs.csv; --text "some lyrics"; --all.');
}
