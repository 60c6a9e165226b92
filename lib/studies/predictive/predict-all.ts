import { songFeatures } from "../../datasets/song-features.ts";
import { songs } from "../../datasets/songs.ts";
import type { LakeData } from "../../lake/lake-data.ts";
import { contentKey, digest, type PublishedSource } from "../../lake/manifest.ts";
import type { Table } from "../../lake/table.ts";
import type { Row } from "../../parquet/columns.ts";
import type { Slice } from "../pass.ts";
import type { ModelOutput, Prediction, StoredModel } from "../study.ts";
import { TableWriter } from "../table-writer.ts";
import type { Values } from "./description.ts";
import { type HeldOutRow, loadHeldOut } from "./held-out.ts";
import type { Scoring } from "./pass.ts";
import { predictions } from "./tables.ts";

type Verdict = Pick<Row<typeof predictions.columns>, "label" | "probability" | "value" | "note">;

const NOT_A_SONG: Prediction = { label: null, probabilities: {}, note: "The row is not a song: is_song is false." };

/** Gives what writes a slice's predictions, and returns how many they are. */
export async function openPredictions(
  model: StoredModel,
  load: (model: StoredModel, sources: readonly PublishedSource[]) => Promise<Scoring>,
): Promise<(slice: Slice, output: ModelOutput) => Promise<number>> {
  const heldOut = await loadHeldOut(model);
  let loaded: { schemas: string; scoring: Scoring } | undefined;
  return async ({ data }, output) => {
    // An own table's columns differ from file to file.
    const schemas = digest([...new Set(data.sources.map(({ table }) => digest(table)))]);
    if (loaded?.schemas !== schemas) loaded = { schemas, scoring: await load(model, data.sources) };
    const { table, predictor, actual } = loaded.scoring;
    const tested = new Map(data.sources.map((source) => [source.name, heldOut.get(contentKey(source))]));
    const writer = new TableWriter(output, predictions);
    await scanWhole(data, table, (row) => {
      const [source, byte_offset] = [row.source as string, row.byte_offset as bigint];
      const kept = tested.get(source)?.get(byte_offset);
      const own = actual?.(row) ?? { label: kept?.actual };
      const actual_value = own.value === undefined || Number.isNaN(own.value) ? null : own.value;
      const isSong = table !== songs || row.is_song !== false;
      return writer.add({
        study: model.card.study,
        source,
        byte_offset,
        song_id: textOf(row.song_id),
        track_id: textOf(row.track_id),
        title: textOf(row.title),
        artist: textOf(row.artist),
        ...(kept?.held_out
          ? keptVerdict(kept)
          : verdictOf(isSong ? predictor.predict(row, { explain: false }) : NOT_A_SONG)),
        actual: own.label ?? actual_value?.toString() ?? null,
        actual_value,
        held_out: kept?.held_out ?? false,
      });
    });
    await writer.flush();
    return data.count(table);
  };
}

/** Every column of each row. A song comes with its stored features. */
async function scanWhole(data: LakeData, table: Table, visit: (row: Values) => unknown): Promise<void> {
  const features =
    table === songs
      ? await data.collect(
          { table: songFeatures, columns: Object.keys(songFeatures.columns) as "terms"[] },
          (song) => ({
            ...song,
            terms: new Uint8Array(song.terms ?? []),
          }),
        )
      : undefined;
  await data.scan({ table, columns: Object.keys(table.columns) }, (row, at) =>
    visit(features ? Object.assign(features[at], row) : row),
  );
}

function verdictOf({ label, probabilities, value, note }: Prediction): Verdict {
  return { label, probability: label === null ? null : probabilities[label], value: value ?? null, note: note ?? null };
}

function keptVerdict({ label, probability, value }: HeldOutRow): Verdict {
  return { label, probability, value, note: null };
}

function textOf(value: unknown): string | null {
  return typeof value === "string" ? value : null;
}
