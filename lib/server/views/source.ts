import { table } from "../../report/figure.ts";
import { counted, humanise, percent, whole } from "../../report/format.ts";
import { type Content, html } from "../../report/html.ts";
import { sqlText } from "../../sql/analysis.ts";
import { quoted } from "../../text/shorten.ts";
import { notFound } from "../requests.ts";
import type { Page, Visit } from "../visit.ts";
import { LEDGER } from "./overview.ts";
import { card, columns, dotted, empty, heading, later, link, name, notes } from "./pieces.ts";

type Reject = { byte_offset: number; reason: string; detail: string | null; raw: string | null };

const MOST_REJECTS = 20;

export async function sourcePage({ given, contents }: Visit): Promise<Page> {
  const wanted = given.required("name");
  const source = contents.lake.sources.find(({ name }) => name === wanted);
  if (!source) throw notFound(`The lake has no source ${quoted(wanted)}.`);
  const { rows, filled = {}, nulled, doubts = [], warnings } = source;
  const home = source.kind ?? source.table?.name;
  const ledger = LEDGER.map((count) => html`<div><dt>${humanise(count)}</dt><dd>${whole(rows[count])}</dd></div>`);
  const columnTable =
    source.columns &&
    table("Columns", source.columns, [
      { heading: "In the file", cell: (column) => name(column.name) },
      { heading: "Stored as", cell: ({ as }) => (as === null ? "Not stored" : html`<code>${as}</code>`) },
      {
        heading: "Filled",
        cell: ({ as }) => as !== null && Object.hasOwn(filled, as) && percent(filled[as]),
        numeric: true,
      },
      { heading: "Bad values", cell: ({ as }) => as !== null && nulled[as] > 0 && whole(nulled[as]), numeric: true },
    ]);
  return {
    title: wanted,
    body: [
      heading(
        name(wanted),
        dotted(
          html`In the table <code>${home}</code>`,
          source.kind === "songs" && link("/search", { source: wanted }, "Browse its songs"),
          link(
            "/sql",
            { sql: `SELECT *\nFROM "${home}"\nWHERE source = ${sqlText(wanted)}\nLIMIT 100` },
            "Query its rows",
          ),
        ),
      ),
      doubts.map((doubt) => html`<p class="alert">${doubt}</p>`),
      html`<div class="card"><dl class="facts large">${ledger}</dl>${notes(warnings)}</div>`,
      columns(
        rows.rejected > 0
          ? later("rejects", { name: wanted }, "the rejected rows")
          : card("Rejected rows", "", empty("No row was rejected.")),
        card("Columns", "", columnTable ?? empty("It was loaded before columns were recorded.")),
      ),
    ],
  };
}

export async function rejectsPart(visit: Visit): Promise<Content> {
  const rows = `FROM rejects\nWHERE source = ${sqlText(visit.given.required("name"))}`;
  const sql = `SELECT byte_offset, reason, detail, raw\n${rows}\nORDER BY byte_offset`;
  const [reasons, first] = await Promise.all([
    visit.query<{ reason: string; n: number }>(`SELECT reason, count(*) AS n ${rows} GROUP BY 1 ORDER BY 2 DESC, 1`),
    visit.query<Reject>(`${sql} LIMIT ${MOST_REJECTS}`),
  ]);
  const summary = reasons.map(({ reason, n }) => `${humanise(reason)}: ${counted(n, "row")}. `);
  return card(
    "Rejected rows",
    [summary, link("/sql", { sql }, "List them all")],
    [
      first.map(
        ({ byte_offset, reason, detail, raw }) =>
          html`<p class="example"><code>${name(raw ?? "")}</code><small>At byte ${whole(byte_offset)}: ${detail ?? humanise(reason)}</small></p>`,
      ),
    ],
  );
}
