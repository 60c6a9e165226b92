import type { Run } from "../../api/types.ts";
import { duration, listed } from "../../figures.ts";
import type { PublishedSource } from "../../lake/manifest.ts";
import { table } from "../../report/figure.ts";
import { counted, humanise, whole } from "../../report/format.ts";
import { type Content, type Html, html } from "../../report/html.ts";
import { headline, scopeOf, waveform } from "../../report/masthead.ts";
import { findingCards } from "../../report/page.ts";
import type { Page, Visit } from "../visit.ts";
import { card, later, link, name } from "./pieces.ts";

export const LEDGER = ["read", "kept", "duplicates", "rejected"] as const;

const FIRST_FINDINGS = 6;
const MOST_SOURCES = 500;
const MOST_RUNS = 10;
const TIME = new Intl.DateTimeFormat("en-GB", { dateStyle: "medium", timeStyle: "short" });
const CHOOSE_FILES = html`<label class="button">Choose files<input type="file" multiple class="unseen"></label>`;

export async function overviewPage({ contents, served }: Visit): Promise<Page> {
  const { sources } = contents.lake;
  const runs = later("runs", { shown: stampOf(contents.lake) }, "the runs");
  if (sources.length === 0) return { title: "An empty lake", body: [invitation(served.lakeFlag), runs] };
  const cards = findingCards(contents, "/report");
  const rest = cards.slice(FIRST_FINDINGS);
  return {
    title: headline(contents),
    body: html`<div class="hero"><div><h1>${headline(contents)}</h1><p class="scope">${scopeOf(contents)}</p>
<form action="/search" role="search"><input type="search" name="q" aria-label="Title, artist or phrase" placeholder="A title, an artist or a phrase"><button>Search</button></form>
</div>${waveform(contents)}</div>
<section aria-label="Findings"><ul class="findings">${cards.slice(0, FIRST_FINDINGS)}</ul>
${rest.length > 0 && html`<details class="more"><summary>${counted(rest.length, "more finding")}</summary><ul class="findings">${rest}</ul></details>`}</section>
${card("Sources", "Every row that was read is kept, dropped as a duplicate, or rejected with a reason.", [
  sourceTable(sources),
  html`<p class="drop">Drop files on the page to load them. One with a source's name replaces it. ${CHOOSE_FILES}</p>`,
])}
${runs}`,
  };
}

function invitation(lakeFlag: string): Html {
  return html`<div class="invitation"><h1>Drop your music data here</h1>
<p class="scope">Lyrics, charts, playlists or a listening history, as CSV, JSON, Parquet, Excel or zip.</p>
<p class="actions">${CHOOSE_FILES}<button class="quiet" data-post="/api/samples">Load the samples</button></p>
<p class="note">Or, in a terminal: <code>songlake run FILE${lakeFlag}</code></p></div>`;
}

function sourceTable(sources: readonly PublishedSource[]): Content {
  const shown = sources.toSorted((a, b) => b.rows.read - a.rows.read).slice(0, MOST_SOURCES);
  return [
    table("Sources", shown, [
      {
        heading: "Source",
        cell: ({ name, kind, table: own, doubts }) =>
          html`${link("/source", { name }, name)} <span class="tag">${kind ?? own?.name}</span>${!!doubts?.length && html`<small>The quality checks warn of it.</small>`}`,
      },
      ...LEDGER.map((count) => ({
        heading: humanise(count),
        cell: ({ rows }: PublishedSource) => whole(rows[count]),
        numeric: true,
      })),
    ]),
    shown.length < sources.length && html`<p class="note">The ${shown.length} largest of ${whole(sources.length)}.</p>`,
  ];
}

function stampOf({ changedAt, cards }: Visit["contents"]["lake"]): string {
  return `${changedAt}-${Math.max(0, ...cards.map(({ trainedAt }) => Date.parse(trainedAt)))}`;
}

/** The browser asks again while the page is open. It reloads the page once the lake has changed and come to rest. */
export async function runsPart({ lake, options, given, contents }: Visit): Promise<Content> {
  const { runs } = await lake.runs(options);
  const isBusy = runs.some(({ status }) => status === "running");
  const state = isBusy ? "busy" : given.text("shown") === stampOf(contents.lake) ? "idle" : "changed";
  const shown = runs.filter(({ status }, at) => at < MOST_RUNS || status === "running");
  const list = table("Runs", shown, [
    { heading: "Source", cell: (run) => [name(run.source), remarksOn(run)] },
    { heading: "Started", cell: ({ startedAt }) => TIME.format(new Date(startedAt)) },
    { heading: "Status", cell: ({ status }) => html`<span class="status ${status}">${humanise(status)}</span>` },
    { heading: "Rows kept", cell: ({ rows }) => whole(rows.kept), numeric: true },
  ]);
  const note = runs.length > shown.length && `The latest of ${whole(runs.length)}.`;
  const busy = runs.filter(({ status }) => status === "running");
  const doing = busy.every(({ published }) => published) ? "Training on" : "Loading";
  const banner =
    isBusy &&
    html`<p class="banner" role="status"><span class="status running"></span>${doing} ${name(listed(busy.map(({ source }) => source)))}…</p>`;
  return html`<div data-lake="${state}">${banner}${runs.length > 0 && card("Runs", note, list)}</div>`;
}

function remarksOn({ status, error, replaced, seconds, studies, published }: Run): Content {
  const trained = Object.keys(studies).filter((study) => studies[study] === "trained");
  const took = duration(Object.values(seconds).reduce((sum, each) => sum + each, 0));
  const remarks = [
    error,
    status === "running" &&
      (published ? "Its rows are in the tables, and the studies follow." : "Reading and cleaning."),
    replaced > 0 && `It replaced ${counted(replaced, "row")}.`,
    status === "succeeded" && `It took ${took}${trained.length > 0 ? `, and trained ${trained.join(", ")}` : ""}.`,
  ].filter(Boolean);
  return remarks.length > 0 && html`<small>${remarks.join(" ")}</small>`;
}
