import type { StudyReport } from "../../studies/study.ts";
import { named } from "../figure.ts";
import { percent } from "../format.ts";
import { html } from "../html.ts";
import type { Finding } from "../section.ts";
import { formatScore, metricName, type ScoredTask } from "./task.ts";

/** In the study's own words where it has some, and with a warning where the model may be no better than guessing. */
export function findingOf(task: ScoredTask, report: StudyReport | undefined): Finding {
  const { study, name, metric, score, baseline, selected } = task;
  const own = report?.finding?.(task, percent);
  const scored = `${metricName(metric)} ${formatScore(metric, score)}`;
  const claim =
    own?.sentence.map((part) => (typeof part === "string" ? part : named(part.name))) ??
    html`On ${name}, the <code>${study}</code> model reaches ${scored}.`;
  const convincing = baseline === undefined || (selected.headline?.low ?? score) > baseline;
  return {
    highlight: own?.highlight ?? scored,
    sentence: html`${claim}${!convincing && " That is no clear gain on guessing."}`,
  };
}
