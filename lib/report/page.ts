import type { Contents } from "./contents.ts";
import { Html, html } from "./html.ts";
import { headline, masthead } from "./masthead.ts";
import type { Section } from "./section.ts";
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
import { topicsSection } from "./sections/topics.ts";
import { tracksSection } from "./sections/tracks.ts";
import { worksSection } from "./sections/works.ts";
import cards from "./styles/cards.css";
import layout from "./styles/layout.css";
import print from "./styles/print.css";
import tables from "./styles/tables.css";
import theme from "./styles/theme.css";

const STYLES = new Html([theme, layout, cards, tables, print].join("\n"));

const SECTIONS = [
  qualitySection,
  songsSection,
  genresSection,
  lyricsSection,
  decadesSection,
  chartRunsSection,
  topicsSection,
  clustersSection,
  tracksSection,
  playsSection,
  worksSection,
  coversSection,
  modelsSection,
];

/** The page has no script and loads nothing, and the browser is told to hold it to that. */
const POLICY = "default-src 'none'; style-src 'unsafe-inline'; img-src data:";

/** `stamp` is markup for the head, by which a stored page can be told to be current. */
export function renderPage(contents: Contents, stamp: Html): string {
  const sections = SECTIONS.map((section) => section(contents)).filter((each) => each.needs || hasData(each));
  const links = sections.filter(hasData).map(({ id, title }) => html`<a href="#${id}">${title}</a>`);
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
${qualityAlert(contents)}
${findings(sections)}
${sections.map(renderSection)}
</main>
<footer><p>Made with Songlake. To ask your own questions: <code>songlake query "SELECT …"</code></p></footer>
</body>
</html>
`.markup;
}

function hasData({ blocks }: Section): boolean {
  return blocks.some(Boolean);
}

/** The sections take turns, so that the first screen is varied. The models lead, and the count of rows comes last. */
function findings(sections: Section[]): Html {
  const [quality, ...rest] = sections;
  const cardsOf = ({ id, title, findings }: Section): Html[] =>
    findings
      .filter((finding) => !!finding)
      .map(
        ({ highlight, sentence }) =>
          html`<li class="card"><a href="#${id}">${title}</a><b><bdi>${highlight}</bdi></b><p>${sentence}</p></li>`,
      );
  const lists = [...rest.slice(-1), ...rest.slice(0, -1)].map(cardsOf);
  const cards = [
    ...lists.flatMap((own) => own.slice(0, 1)),
    ...lists.flatMap((own) => own.slice(1)),
    ...cardsOf(quality),
  ];
  const list =
    cards.length > 0
      ? html`<ul class="findings">${cards}</ul>`
      : html`<p class="missing">The lake has no rows yet. Add a file with <code>songlake run FILE</code>.</p>`;
  return html`<section id="findings"><h2>Findings</h2>${list}</section>`;
}

function renderSection(section: Section): Html {
  const { id, title, introduction, blocks, needs } = section;
  return hasData(section)
    ? html`<section id="${id}"><h2>${title}</h2><p>${introduction}</p><div class="figures">${blocks}</div></section>\n`
    : html`<section id="${id}" class="empty"><h2>${title}</h2><p class="missing">${needs}</p></section>\n`;
}
