import type { ModelCard } from "../../studies/study.ts";
import type { Contents } from "../contents.ts";
import { missing } from "../figure.ts";
import { humanise, shorten } from "../format.ts";
import { type Html, html } from "../html.ts";
import { comparison, metricTable } from "../models/comparison.ts";
import { drivers } from "../models/drivers.ts";
import { findingOf } from "../models/finding.ts";
import { confusion, perLabel, roc } from "../models/mistakes.ts";
import { type ScoredTask, tasksOf } from "../models/task.ts";
import type { Maybe, Section } from "../section.ts";

const FACT_LENGTH = 200;
const FACT_DIGITS = new Intl.NumberFormat("en-US", { maximumFractionDigits: 3 });

export function modelsSection(contents: Contents): Section {
  const reports = contents.lake.studies;
  const order = [...reports.keys()];
  const place = ({ study }: ModelCard): number => (order.includes(study) ? order.indexOf(study) : order.length);
  const studies = contents.lake.cards
    .toSorted((a, b) => place(a) - place(b))
    .map((card) => ({ card, tasks: tasksOf(card) }))
    .filter(({ tasks }) => tasks.length > 0);
  const absent = [...reports]
    .filter(([study]) => !contents.card(study))
    .map(([study, { needs }]) => html`The study <code>${study}</code> needs ${needs}. `);
  return {
    id: "models",
    title: "Models",
    introduction:
      "Scores are from held-out rows. A model is selected on training rows, so it need not have the best score here.",
    findings: studies.map(({ card, tasks }) => findingOf(tasks[0], reports.get(card.study))),
    blocks:
      studies.length > 0
        ? [
            ...studies.flatMap(({ card, tasks }) => [
              heading(card, reports.get(card.study)?.question ?? card.study),
              ...(card.warnings ?? []).map((warning) => html`<p class="missing wide"><b>Warning.</b> ${warning}</p>`),
              ...tasks.flatMap((task) => figuresOf(contents, task, tasks.length > 1)),
            ]),
            absent.length > 0 && missing(absent),
          ]
        : [],
    needs: html`No model has been trained. ${absent}`,
  };
}

function heading({ study, rows, facts }: ModelCard, question: string): Html {
  const items = Object.entries({ study, rows, ...facts }).map(
    ([name, value]) =>
      html`<div><dt>${humanise(name)}</dt><dd>${typeof value === "number" ? FACT_DIGITS.format(value) : shorten(value, FACT_LENGTH)}</dd></div>`,
  );
  return html`<div class="study wide"><h3>${question}</h3><dl class="facts">${items}</dl></div>`;
}

function figuresOf(contents: Contents, task: ScoredTask, oneOfSeveral: boolean): Maybe<Html>[] {
  return [
    oneOfSeveral && html`<h4 class="wide">${humanise(task.name)}</h4>`,
    comparison(task),
    metricTable(task),
    confusion(task),
    roc(task, contents.colourOf),
    perLabel(task, contents.colourOf),
    drivers(task, contents.colourOf),
  ];
}
