import { count, plural } from "../../figures.ts";
import type { LakeData } from "../../lake/lake-data.ts";
import { linkedGroups } from "../../ml/evaluation/groups.ts";
import type { Rows } from "../../ml/learner.ts";
import { NotEnoughData } from "../study.ts";
import type { EvaluationSettings, RowKind } from "./description.ts";
import { readMeasures } from "./examples.ts";

/** What the keys of each kind of row are. */
const KEYS = {
  songs: { apart: "artists", copies: "lyrics" },
  tracks: { apart: "albums", copies: "titles" },
  table: { apart: "groups", copies: "texts" },
};

/** The skip of a study whose rows cannot be split into training and test rows, with what ties them together. */
export async function tooFewGroups(
  data: LakeData,
  { kind, keys }: RowKind,
  positions: Rows,
  { folds }: EvaluationSettings,
): Promise<NotEnoughData> {
  const columns = await readMeasures(data, positions, [keys.apart, keys.copies], Float64Array);
  const [apart, copies, linked] = [[columns[0]], [columns[1]], columns].map((own) => new Set(linkedGroups(own)).size);
  const ways = Math.max(2, folds);
  const [rows, names] = [`the ${count(positions.length)} ${kind === "table" ? "rows" : kind}`, KEYS[kind]];
  if (copies < ways) {
    const alike = copies === 1 ? "all have the same" : `have only ${copies} different`;
    return new NotEnoughData(`${rows} ${alike} ${names.copies}, and testing a model needs ${ways} that differ`);
  }
  const cause =
    apart < ways
      ? `${rows} come from too few ${names.apart} (${apart})`
      : `the ${names.apart} of ${rows} share ${names.copies}, which ties them into ${plural(linked, "group")}: too few`;
  return new NotEnoughData(
    `${cause} to split ${ways} ways. Add more, or let ${names.apart} fall on both sides with --set split=random.`,
  );
}
