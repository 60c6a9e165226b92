import { ANALYSES } from "../sql/index.ts";
import { shorten } from "./format.ts";
import { type Content, type Html, html } from "./html.ts";

export interface Figure {
  title: string;
  note?: Content;
  body: Content;
  /** Where its numbers come from: see `fromAnalyses`, `fromSql` and `fromModel`. */
  origin: Content;
  /** Takes a whole row of the page. */
  wide?: boolean;
}

export function figure({ title, note, body, origin, wide }: Figure): Html {
  return html`<figure class="${wide ? "card wide" : "card"}">
<figcaption><b>${title}</b>${note && html`<span>${note}</span>`}</figcaption>
<div class="body">${body}</div>
${origin}
</figure>
`;
}

export function fromAnalyses(...names: string[]): Html {
  const listings = names.map((name) => {
    const analysis = ANALYSES.find((candidate) => candidate.name === name);
    if (!analysis) throw new Error(`The report cites ${name}, which is not an analysis.`);
    return html`<p><code>songlake query --name ${name}</code></p><pre>${analysis.sql}</pre>`;
  });
  return html`<details><summary>SQL</summary>${listings}</details>`;
}

export function fromSql(sql: string): Html {
  return html`<details><summary>SQL</summary><pre>${sql}</pre></details>`;
}

/** For what is stored with a model and in no table. */
export function fromModel(study: string): Html {
  return html`<details><summary>Source</summary><p>Stored with the model by <code>songlake train ${study}</code>.</p></details>`;
}

/** Small charts of one kind, side by side. */
export function panels(items: { title: Content; note?: Content; body: Content }[]): Html {
  const each = items.map(
    ({ title, note, body }) => html`<div><p><b>${title}</b>${note && html`<span>${note}</span>`}</p>${body}</div>`,
  );
  return html`<div class="panels">${each}</div>`;
}

export function swatch(label: string, colour: string): Html {
  return html`<i class="swatch" style="background:${colour}"></i>${shorten(label)}`;
}

export function legend(entries: readonly { label: string; colour: string }[]): Html {
  return html`<ul class="legend">${entries.map(({ label, colour }) => html`<li>${swatch(label, colour)}</li>`)}</ul>`;
}

/** A name from the data, in a sentence. It is isolated, so that a right-to-left name does not reorder its neighbours. */
export function named(text: string): Html {
  return html`<bdi>${shorten(text)}</bdi>`;
}

/** Stands in for figures that the lake has no data for. */
export function missing(what: Content): Html {
  return html`<p class="missing wide">${what}</p>`;
}

export interface TableColumn<Row> {
  heading: string;
  cell(row: Row): Content;
  numeric?: boolean;
}

export function table<Row>(label: string, rows: readonly Row[], columns: TableColumn<Row>[]): Html {
  const alignment = ({ numeric }: TableColumn<Row>): Content => numeric && html` class="number"`;
  const head = columns.map((column) => html`<th scope="col"${alignment(column)}>${column.heading}</th>`);
  const body = rows.map(
    (row) => html`<tr>${columns.map((column) => html`<td${alignment(column)}>${column.cell(row)}</td>`)}</tr>\n`,
  );
  return scrolling(label, html`<table><thead><tr>${head}</tr></thead><tbody>${body}</tbody></table>`);
}

/** For what is too wide for a phone. What scrolls must be within reach of the keyboard. */
export function scrolling(label: string, content: Html): Html {
  return html`<div class="scroll" tabindex="0" role="group" aria-label="${label}">${content}</div>`;
}
