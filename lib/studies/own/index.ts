import type { OwnDefinition } from "../../lake/model-pointers.ts";
import { classFinding } from "../predictive/define.ts";
import { predictionsPass, REFIT } from "../predictive/pass.ts";
import type { Study, StudyReport } from "../study.ts";
import { LINKED_KINDS } from "../works/freshness.ts";
import { isOwnTable, namesInCondition, readsWorks, shortName, tableOf } from "./definition.ts";
import { OWN_SETTINGS, type OwnSettings } from "./settings.ts";

/** The study that `train NAME --label` defines. */
export function ownStudy(name: string, definition: OwnDefinition): Study<OwnSettings> {
  const table = tableOf(definition);
  const names = namesInCondition(definition);
  const isLinked = readsWorks(definition);
  const inputs = LINKED_KINDS.filter((kind) => isLinked || kind === table.name || names.has(kind));
  return {
    name,
    description: `Tells ${shortName(definition.label)} of ${definition.from}.`,
    revision: 1,
    inputs,
    anyInput: inputs.length > 0,
    ownTables: [...(isOwnTable(table) ? [table.name] : []), ...names],
    ...(isLinked ? { after: ["works"] } : { refit: () => REFIT }),
    definition,
    settings: OWN_SETTINGS,
    train: async (context, settings) => (await import("./train.ts")).trainOwn(name, definition, context, settings),
    predictor: async (model) => (await import("./apply.ts")).ownPredictor(definition, model),
    pass: predictionsPass(table, async (model, sources) =>
      (await import("./apply.ts")).ownScoring(definition, model, sources),
    ),
    report: reportOf(definition, table.name),
  };
}

function reportOf({ label, features }: OwnDefinition, table: string): StudyReport {
  const what = shortName(label);
  const rows = table === "songs" || table === "tracks" ? table : "rows";
  const usual = { songs: "the lyrics", tracks: "the sound", rows: `the other columns of ${table}` }[rows];
  const ofClasses = classFinding("classes", rows);
  const evidence = features?.map(shortName).join(", ") ?? usual;
  return {
    question: `Can ${evidence} tell ${what}?`,
    needs: `${rows} with ${what}`,
    finding(result, percent) {
      const share = percent(Math.max(0, result.score));
      const ofQuantity = {
        highlight: `${share} explained`,
        sentence: [`A model explains ${share} of the variation among ${rows} that it has not seen.`],
      };
      const { highlight, sentence } = (result.metric !== "r2" && ofClasses?.(result, percent)) || ofQuantity;
      const doubt = result.warnings?.some((warning) => warning.includes(` gives ${what} away`));
      return {
        highlight,
        sentence: [
          `Can ${evidence} tell `,
          { name: what },
          "? ",
          ...sentence,
          doubt ? " But a feature gives it away." : "",
        ],
      };
    },
  };
}
