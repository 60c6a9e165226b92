import type { StudyReport } from "../../studies/study.ts";
import { named } from "../figure.ts";
import { percent } from "../format.ts";
import { html } from "../html.ts";
import type { Finding } from "../section.ts";
import { formatScore, metricName, type ScoredTask } from "./task.ts";

/** A 95% interval reaches two errors from the score. A report has several models, so a gain must be three. */
const ERRORS_OF_A_GAIN = 1.5;

/** In the study's own words where it has some. A model that may be no better than guessing is credited with nothing. */
export function findingOf(task: ScoredTask, report: StudyReport | undefined): Finding {
  const { study, name, metric, score, baseline, selected, warnings } = task;
  const own = report?.finding?.(task, percent);
  const scored = `${metricName(metric)} ${formatScore(metric, score)}`;
  const noise = ERRORS_OF_A_GAIN * (score - (selected.headline?.low ?? score));
  const isWarning = warnings?.some((warning) => own?.sentence.join("").includes(warning));
  if (baseline !== undefined && score - noise <= baseline && !isWarning) {
    return {
      highlight: "No clear gain on guessing",
      sentence: html`${report && `${report.question} `}On these rows, the <code>${study}</code> model cannot be shown to beat a guess.`,
    };
  }
  return {
    highlight: own?.highlight ?? scored,
    sentence: own
      ? html`${own.sentence.map((part) => (typeof part === "string" ? part : named(part.name)))}`
      : html`On ${name}, the <code>${study}</code> model reaches ${scored}.`,
  };
}
