import { listed } from "../figures.ts";
import type { Contents } from "./contents.ts";
import { Html, html } from "./html.ts";
import { headline, masthead } from "./masthead.ts";
import type { Maybe, Section } from "./section.ts";
import { changeSection } from "./sections/change.ts";
import { chartRunsSection } from "./sections/chart-runs.ts";
import { clustersSection } from "./sections/clusters.ts";
import { coversSection } from "./sections/covers.ts";
import { decadesSection } from "./sections/decades.ts";
import { genresSection } from "./sections/genres.ts";
import { lyricsSection } from "./sections/lyrics.ts";
import { modelsSection } from "./sections/models.ts";
import { playsSection } from "./sections/plays.ts";
import { qualityAlert, qualitySection } from "./sections/quality.ts";
import { songsSection } from "./sections/songs.ts";
import { tasteSection } from "./sections/taste.ts";
import { topicsSection } from "./sections/topics.ts";
import { tracksSection } from "./sections/tracks.ts";
import { wordsSection } from "./sections/words.ts";
import { worksSection } from "./sections/works.ts";
import cards from "./styles/cards.css";
import layout from "./styles/layout.css";
import print from "./styles/print.css";
import tables from "./styles/tables.css";
import theme from "./styles/theme.css";

const STYLES = new Html([theme, layout, cards, tables, print].join("\n"));

const SECTIONS = [
  changeSection,
  lyricsSection,
  wordsSection,
  songsSection,
  genresSection,
  decadesSection,
  chartRunsSection,
  topicsSection,
  clustersSection,
  tasteSection,
  tracksSection,
  playsSection,
  worksSection,
  coversSection,
  modelsSection,
  qualitySection,
];

/** The page has no script and loads nothing, and the browser is told to hold it to that. */
const POLICY = "default-src 'none'; style-src 'unsafe-inline'; img-src data:";

/** `stamp` is markup for the head, by which a stored page can be told to be current. */
export function renderPage(contents: Contents, stamp: Html): string {
  const all = SECTIONS.map((section) => section(contents));
  const sections = all.filter(hasData);
  const links = sections.map(({ id, title }) => html`<a href="#${id}">${title}</a>`);
  return html`<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="${POLICY}">
${stamp}
<link rel="icon" href="data:,">
<title>${headline(contents)} · Songlake report</title>
<style>${STYLES}</style>
</head>
<body>
${masthead(contents)}
${links.length > 0 && html`<nav aria-label="Sections"><div><a href="#findings">Findings</a>${links}</div></nav>`}
<main>
${limitNote(contents)}${qualityAlert(contents)}
${findings(sections)}
${sections.map(renderSection)}
${!contents.lake.isLimited && closingList(all.filter((section) => !hasData(section)))}
</main>
<footer><p>Made with Songlake. To ask your own questions: <code>songlake query "SELECT …"</code></p></footer>
</body>
</html>
`.markup;
}

/** The cards of the page's first section, for another page. `report` is where their links lead. */
export function findingCards(contents: Contents, report: string): Html[] {
  return cardsOf(SECTIONS.map((section) => section(contents)).filter(hasData), report);
}

function hasData({ blocks }: Section): boolean {
  return blocks.some(Boolean);
}

/** The largest changes and differences lead. The plain facts follow, a section at a time, and the count of rows is last. */
function cardsOf(sections: Section[], report = ""): Html[] {
  return sections
    .flatMap(({ id, title, findings }) =>
      findings.filter((finding) => !!finding).map((each) => ({ ...each, id, title })),
    )
    .sort((a, b) => (b.size ?? 0) - (a.size ?? 0))
    .map(
      ({ id, title, highlight, sentence, size }) =>
        html`<li class="${size ? "card contrast" : "card"}"><a href="${report}#${id}">${title}</a><b><bdi>${highlight}</bdi></b><p>${sentence}</p></li>`,
    );
}

function findings(sections: Section[]): Html {
  const cards = cardsOf(sections);
  const list =
    cards.length > 0
      ? html`<ul class="findings">${cards}</ul>`
      : html`<p class="missing">The lake has no rows yet. Add a file with <code>songlake run FILE</code>.</p>`;
  return html`<section id="findings"><h2>Findings</h2>${list}</section>`;
}

function renderSection({ id, title, introduction, blocks }: Section): Html {
  return html`<section id="${id}"><h2>${title}</h2><p>${introduction}</p><div class="figures">${blocks}</div></section>\n`;
}

function limitNote({ lake }: Contents): Maybe<Html> {
  const names = listed(lake.sources.map(({ name }) => name));
  return (
    lake.isLimited &&
    html`<p class="alert"><b>Only <bdi>${names}</bdi>.</b> Models, topics, clusters and links between tables are made from the whole lake, so they are left out. To get a figure's numbers, give its <code>songlake query</code> the same <code>--source</code>.</p>`
  );
}

/** The sections without data, each with what would fill it. */
function closingList(empty: Section[]): Maybe<Html> {
  const items = empty.flatMap(({ id, title, needs }) =>
    needs ? [html`<li id="${id}"><b>${title}.</b> ${needs}</li>`] : [],
  );
  return items.length > 0 && html`<section id="more"><h2>What more data would add</h2><ul>${items}</ul></section>`;
}
