import type { ModelsOptions, ModelVersion } from "../../api/types.ts";
import { count, plural } from "../../figures.ts";
import { alignColumns } from "../formats/table.ts";
import type { Session } from "../session.ts";
import { onProgress } from "../show-progress.ts";
import { print, printJson } from "../terminal.ts";

const SOURCES_SHOWN = 5;

export async function models(
  { lake, json }: Session,
  name: string | undefined,
  { use, remove }: ModelsOptions,
): Promise<void> {
  const result = await lake.models(name, { use, remove, onProgress });
  if (json) return printJson(result);
  if (remove) return print(`Removed ${name}, with its versions, figures and predictions.`);
  if (result.models.length === 0) return print(name === undefined ? "No models yet." : `${name} has no model.`);
  if (name === undefined) {
    const rows = result.models.map((model) => [model.study, model.version, count(model.rows), scoreOf(model)]);
    return print(alignColumns(["study", "version", "rows", "on held-out rows"], rows));
  }
  print(result.models.map(describe).join("\n\n"));
  if (use !== undefined)
    print("\nIt stays current until the study is trained again, as it is once its sources have changed.");
}

function describe(model: ModelVersion): string {
  const {
    version,
    current,
    trainedAt,
    fittedAs,
    label,
    from,
    where,
    features,
    settings,
    inputs,
    rows,
    warnings = [],
  } = model;
  const more = inputs.length > SOURCES_SHOWN ? ` and ${count(inputs.length - SOURCES_SHOWN)} more` : "";
  const chosen = Object.entries(settings).filter(([, value]) => value !== "");
  const lines = [
    `made: ${trainedAt.slice(0, 19).replace("T", " ")} UTC${fittedAs ? `, with the fit of ${fittedAs}` : ""}`,
    label &&
      `label: ${label} of ${from}${where ? ` where ${where}` : ""}${features ? `, by ${features.join(", ")}` : ""}`,
    `settings: ${chosen.map(([key, value]) => `${key}=${value}`).join(", ") || "none"}`,
    `inputs: ${plural(rows, "row")} of ${inputs
      .slice(0, SOURCES_SHOWN)
      .map(({ source }) => source)
      .join(", ")}${more}`,
    model.headline && `${model.model}: ${scoreOf(model)}`,
    ...warnings.map((warning) => `warning: ${warning}`),
  ];
  return [`${version}${current ? " (current)" : ""}`, ...lines.flatMap((line) => (line ? `  ${line}` : []))].join("\n");
}

function scoreOf({ metrics, headline }: ModelVersion): string {
  if (!headline) return "";
  const [value, low, high] = [metrics[headline.metric], headline.low, headline.high].map(
    (figure) => figure?.toFixed(3) ?? "?",
  );
  return `${headline.metric} ${value} (${low} to ${high})`;
}
