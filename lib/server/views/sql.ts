import type { Cell } from "../../api/types.ts";
import { duration } from "../../figures.ts";
import { table } from "../../report/figure.ts";
import { counted, shorten, whole } from "../../report/format.ts";
import { type Content, html } from "../../report/html.ts";
import { ANALYSES } from "../../sql/index.ts";
import { quoted } from "../../text/shorten.ts";
import { notFound } from "../requests.ts";
import { firstRows } from "../rows.ts";
import type { Page, Visit } from "../visit.ts";
import { card, empty, heading, later, linesOf, link, urlOf } from "./pieces.ts";

const SHOWN_ROWS = 500;
const CELL_LENGTH = 300;
const EXAMPLE = "SELECT artist, count(*) AS songs\nFROM songs\nGROUP BY artist\nORDER BY songs DESC\nLIMIT 10";

export async function sqlPage({ given, served }: Visit): Promise<Page> {
  const wanted = given.text("name");
  const analysis = ANALYSES.find(({ name }) => name === wanted);
  if (wanted && !analysis) throw notFound(`There is no analysis named ${quoted(wanted)}.`);
  const sql = analysis?.sql.trim() ?? linesOf(given.text("sql"));
  const tables = await served.browse.tables();
  const schema = Object.fromEntries(tables.map(({ name, columns }) => [name, Object.keys(columns)]));
  const described = tables.map(({ name, description, columns }) => {
    const rows = Object.entries(columns).map(
      ([column, { type, description }]) =>
        html`<li title="${description}"><code>${column}</code> <span>${type === "text" ? "string" : type}</span></li>`,
    );
    const first = link("/sql", { sql: `SELECT *\nFROM "${name}"\nLIMIT 100` }, "Show some rows");
    return html`<details><summary><code>${name}</code></summary><p class="note">${description} ${first}</p><ul>${rows}</ul></details>`;
  });
  const analyses = ANALYSES.toSorted((a, b) => a.name.localeCompare(b.name)).map(
    ({ name, description }) => html`<li>${link("/sql", { name }, name)}<small>${description}</small></li>`,
  );
  return {
    title: analysis ? `${analysis.name} · SQL` : "SQL",
    body: html`${heading("SQL", analysis?.description ?? "In Athena's dialect. It reads the lake's tables, and changes nothing.")}
<div class="columns workbench"><div class="stack">
<form class="card" action="/sql"><textarea name="sql" rows="8" aria-label="SQL" spellcheck="false" data-schema="${JSON.stringify(schema)}">\n${sql || EXAMPLE}</textarea>
<p class="actions"><button>Run</button><span class="note">Ctrl+Enter runs it, and Ctrl+Space completes a name.</span></p></form>
${sql && later("result", { sql }, "the result")}</div>
<div class="stack">${card("Tables", "", html`<div class="schema">${described}</div>`)}${card("Analyses", "", html`<ul class="schema">${analyses}</ul>`)}</div></div>`,
  };
}

export async function resultPart({ lake, given, options }: Visit): Promise<Content> {
  const sql = given.required("sql");
  const start = performance.now();
  const { columns, rows, hasMore } = await firstRows(lake, sql, SHOWN_ROWS, options);
  const took = duration((performance.now() - start) / 1000);
  if (rows.length === 0) return card("Result", "", empty("The query gives no rows."));
  const note = html`${hasMore ? `The first ${whole(rows.length)} rows` : counted(rows.length, "row")}, in ${took}. <a href="${urlOf("/query.csv", { sql })}" data-download>Download ${hasMore ? "all " : ""}as CSV</a>`;
  const grid = table(
    "Result",
    rows,
    columns.map((heading, at) => ({
      heading: heading || "(no name)",
      cell: (row: Cell[]) => cellOf(row[at], heading),
      numeric: rows.some((row) => typeof row[at] === "number"),
    })),
  );
  return card("Result", note, html`<div class="result">${grid}</div>`);
}

function cellOf(cell: Cell, column: string): Content {
  if (cell === null) return html`<span class="null">null</span>`;
  const text = typeof cell === "object" ? JSON.stringify(cell) : String(cell);
  if (text && column.endsWith("song_id")) return link("/song", { id: text }, text);
  if (text && column === "artist") return link("/artist", { name: text }, text);
  return html`<bdi>${shorten(text, CELL_LENGTH)}</bdi>`;
}
