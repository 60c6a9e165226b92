import type { LakeData } from "../../lake/lake-data.ts";
import type { OwnDefinition } from "../../lake/model-pointers.ts";
import type { Examples } from "../../ml/learner.ts";
import { Random } from "../../ml/random.ts";
import { WORD_BUCKETS } from "../../ml/text/encodings.ts";
import { quoted } from "../../text/shorten.ts";
import { JUDGED_TEXT } from "../predictive/abstain.ts";
import type { RowKind } from "../predictive/description.ts";
import { readMeasures } from "../predictive/examples.ts";
import { style } from "../predictive/songs.ts";
import { train } from "../predictive/train.ts";
import type { StudyContext, StudyResult } from "../study.ts";
import { taskOf } from "./candidates.ts";
import { shortName, tableOf } from "./definition.ts";
import { columnGivesAway, markingTerm, rowsToCheck, textStatesQuantity } from "./leaks.ts";
import { featuresIn, savePlan } from "./plan.ts";
import { readsLyrics, rowKindOf, textOf } from "./rows.ts";
import { type OwnRows, selectRows } from "./select.ts";
import type { OwnSettings } from "./settings.ts";

export async function trainOwn(
  name: string,
  definition: OwnDefinition,
  context: StudyContext,
  settings: OwnSettings,
): Promise<StudyResult> {
  const table = tableOf(definition, context.data.sources);
  const selected = await selectRows(context, { definition, table }, settings);
  const from = rowKindOf(selected.plan, table);
  await savePlan(context.output, selected.plan);
  return train(
    {
      from,
      select: async () => selected,
      tasks: () => [taskOf(name, selected, table, settings)],
      facts: ({ facts }, [outcome]) => ({ ...facts, heldOutRows: outcome?.heldOut ?? 0 }),
      warnings: async (_selected, { seed }, examples) => [
        ...(await leaksOf(context.data, from, selected, examples, new Random(seed))),
        ...selected.warnings,
      ],
    },
    context,
    settings,
  );
}

/** A warning for each feature that gives the label away. */
async function leaksOf(
  data: LakeData,
  from: RowKind,
  { plan, positions, labels }: OwnRows,
  examples: Examples,
  random: Random,
): Promise<string[]> {
  const rows = rowsToCheck(examples, random);
  const leaks = new Map<string, string>();
  const measured = [
    ...featuresIn(plan, "number", "category"),
    ...((readsLyrics(plan, from.table) && style.needs.columns) || []),
  ];
  const columns = await readMeasures(data, positions, measured.map(from.measure), Float32Array);
  for (const [index, name] of measured.entries()) {
    if (columnGivesAway(columns[index], examples, rows, random))
      leaks.set(name, "it alone tells it for nearly every row");
  }
  for (const { name, role } of plan.features.filter((own) => own.role !== "number" && !leaks.has(own.name))) {
    const textName = role === "main" ? JUDGED_TEXT : textOf(name);
    const text = examples.features.text(textName);
    const mark = labels && markingTerm(text, examples, rows);
    if (mark) {
      const names =
        from.wording?.text === textName
          ? await from.wording.names(data, positions.subarray(mark.row, mark.row + 1))
          : [];
      const word = names.find(([hash]) => (hash - mark.hash) % WORD_BUCKETS === 0)?.[1];
      leaks.set(name, `${word ? quoted(word) : "one word or value"} marks the rows of ${quoted(labels[mark.label])}`);
    } else if (!labels && role === "main" && textStatesQuantity(text, examples, rows))
      leaks.set(name, "most rows state it there");
  }
  const label = shortName(plan.label.name);
  return [...leaks].map(
    ([name, how]) =>
      `The feature ${shortName(name)} gives ${label} away: ${how}. ` +
      `Unless that is known before ${label} is, the figures are too good: choose others with --features.`,
  );
}
