import { DEFAULTS } from "../../api/defaults.ts";
import { InputError, UsageError } from "../../errors.ts";
import { counted, humanise, percent, whole } from "../../report/format.ts";
import { type Content, html } from "../../report/html.ts";
import { comparison, metricTable } from "../../report/models/comparison.ts";
import { drivers } from "../../report/models/drivers.ts";
import { confusion, perLabel } from "../../report/models/mistakes.ts";
import { tasksOf } from "../../report/models/task.ts";
import { grouped } from "../../report/rows.ts";
import { sqlText } from "../../sql/analysis.ts";
import { keepsHeldOut } from "../../studies/predictive/held-out.ts";
import type { ModelCard } from "../../studies/study.ts";
import { quoted } from "../../text/shorten.ts";
import { notFound } from "../requests.ts";
import type { Page, Visit } from "../visit.ts";
import { marked } from "./marked.ts";
import {
  card,
  columns,
  empty,
  field,
  heading,
  later,
  linesOf,
  link,
  name,
  problem,
  type SongName,
  songList,
  urlOf,
} from "./pieces.ts";
import { drivingWords, showPrediction } from "./prediction.ts";

const MOST_SONGS = 200;

export async function modelsPage(visit: Visit): Promise<Page> {
  const { contents, given } = visit;
  const cards = contents.lake.cards
    .filter((card) => tasksOf(card).length > 0)
    .sort((a, b) => a.study.localeCompare(b.study));
  const wanted = given.text("study");
  const model = cards.find(({ study }) => study === (wanted ?? DEFAULTS.study)) ?? (wanted ? undefined : cards[0]);
  if (!model && wanted) throw notFound(`The lake has no model ${quoted(wanted)}.`);
  if (!model) {
    const needs = html`No model has been trained yet. <a href="/">Load songs with genres</a>, or see what the lake lacks: <code>songlake train genre${visit.served.lakeFlag}</code>`;
    return { title: "Models", body: [heading("Models"), empty(needs)] };
  }
  const { study, rows, warnings = [] } = model;
  const choices = cards.map(
    (each) =>
      html`<a href="${urlOf("/models", { study: each.study })}"${each === model && html` aria-current="true"`}>${each.study}</a>`,
  );
  const tasks = tasksOf(model);
  const listed = keepsHeldOut(model) && tasks.find(({ selected }) => selected.confusion);
  const figures = tasks.map((task) => [
    tasks.length > 1 && html`<h2 class="wide">${humanise(task.name)}</h2>`,
    comparison(task),
    confusion(task, task === listed ? (actual, predicted) => urlOf("/cell", { study, actual, predicted }) : undefined),
    metricTable(task),
    perLabel(task, contents.colourOf),
    drivers(task, contents.colourOf),
  ]);
  return {
    title: `${study} · Models`,
    body: [
      heading(
        contents.lake.studies.get(study)?.question ?? study,
        `From ${counted(rows, "row")}. The scores are on those that were held out of training.`,
      ),
      html`<p class="choices"><span>Model</span>${choices}</p>`,
      warnings.map((warning) => html`<p class="alert">${warning}</p>`),
      await tryOut(visit, model),
      html`<div class="figures">${figures}</div>`,
    ],
  };
}

async function tryOut({ lake, given, options, contents, served }: Visit, { study }: ModelCard): Promise<Content> {
  if (!(await served.browse.readsLyrics(study))) return undefined;
  const text = linesOf(given.text("text"));
  const box = html`<textarea name="text" rows="${text ? 8 : 2}" required placeholder="A few lines of your own">\n${text}</textarea>`;
  const form = html`<form class="card controls"><input type="hidden" name="study" value="${study}">${field("Try your own lyrics", box, "grow")}<button>Predict</button></form>`;
  if (!text) return form;
  try {
    const [prediction] = await lake.predict({ text }, { study, explain: true, ...options });
    const lyrics = html`<p class="lyrics" dir="auto">${marked(text, drivingWords(prediction))}</p>`;
    return columns(
      [form, html`<div class="card">${lyrics}</div>`],
      card("Prediction", "", showPrediction(prediction, contents.colourOf)),
    );
  } catch (error) {
    if (error instanceof InputError || error instanceof UsageError) return [form, problem(error)];
    throw error;
  }
}

/** One cell of a confusion matrix. */
export async function cellPage({ given }: Visit): Promise<Page> {
  const [study, actual, predicted] = ["study", "actual", "predicted"].map((key) => given.required(key));
  const verb = actual === predicted ? "rightly called" : "taken for";
  return {
    title: `${actual}, ${verb} ${predicted}`,
    body: [
      heading(
        html`${name(actual)}, ${verb} ${name(predicted)}`,
        html`The held-out rows in this cell of ${link("/models", { study }, study)}.`,
      ),
      later("cell", { study, actual, predicted }, "the songs"),
    ],
  };
}

export async function cellSongs(visit: Visit): Promise<Content> {
  const [study, actual, predicted] = ["study", "actual", "predicted"].map((key) => visit.given.required(key));
  const model = visit.contents.card(study);
  if (!model) throw new InputError(`The lake has no model ${quoted(study)}.`);
  const all = await visit.served.browse.cell(model.version, actual, predicted);
  if (all.length === 0) return empty("No held-out row of the lake is in this cell.");
  const shown = all.slice(0, MOST_SONGS);
  const { kind, table } = shown[0].source;
  const condition = [...grouped(shown, ({ source }) => source.name)]
    .map(([source, own]) => `source = ${sqlText(source)} AND byte_offset IN (${own.map(({ offset }) => offset)})`)
    .join("\n  OR ");
  const rows = `FROM "${kind ?? table?.name}"\nWHERE ${condition}`;
  const note = [
    all.length > shown.length
      ? `The ${whole(shown.length)} that the model is surest of. `
      : "The model's surest come first. ",
    link("/sql", { sql: `SELECT *\n${rows}` }, "See their rows"),
  ];
  if (kind !== "songs" && kind !== "tracks") return card(counted(all.length, "row"), note, undefined);
  const names = await visit.query<SongName & { source: string; byte_offset: number }>(
    `SELECT source, byte_offset, title, artist, ${kind === "songs" ? "song_id, year" : "release_year AS year"} ${rows}`,
  );
  const songs = shown.flatMap(({ source, offset, probability }) =>
    names
      .filter((row) => row.source === source.name && row.byte_offset === offset)
      .map((row) => ({ ...row, probability })),
  );
  const list = songList(songs, ({ probability }) => html` <span class="tag">${percent(probability)}</span>`);
  return card(counted(all.length, kind.slice(0, -1)), note, list);
}
