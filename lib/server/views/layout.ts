import { shorten } from "../../report/format.ts";
import { html } from "../../report/html.ts";
import cards from "../../report/styles/cards.css";
import reportLayout from "../../report/styles/layout.css";
import tables from "../../report/styles/tables.css";
import theme from "../../report/styles/theme.css";
import forms from "../styles/forms.css";
import frame from "../styles/frame.css";
import map from "../styles/map.css";
import media from "../styles/media.css";
import overview from "../styles/overview.css";
import songs from "../styles/songs.css";
import sql from "../styles/sql.css";
import type { Page, Served } from "../visit.ts";
import { heading, notes, problem } from "./pieces.ts";

export const STYLES = [theme, reportLayout, cards, tables, frame, forms, overview, songs, map, sql, media].join("\n");

const TABS = {
  "/": "Overview",
  "/search": "Search",
  "/trends": "Trends",
  "/map": "Map",
  "/models": "Models",
  "/sql": "SQL",
  "/report": "Report",
};
const ICON = `data:image/svg+xml,${encodeURIComponent(
  '<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 16 16"><path d="M2 6v4M6 2v12M10 4v8M14 7v2" stroke="#7a66d6" stroke-width="3" stroke-linecap="round"/></svg>',
)}`;

export function layout({ name }: Served, path: string, { title, body }: Page, warnings: Iterable<string> = []): string {
  const tabs = Object.entries(TABS).map(
    ([href, label]) => html`<a href="${href}"${href === path && html` aria-current="page"`}>${label}</a>`,
  );
  return html`<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${shorten(title)} · Songlake</title>
<link rel="icon" href="${ICON}">
<link rel="stylesheet" href="/assets/explorer.css">
<script type="module" src="/assets/main.js"></script>
</head>
<body>
<nav aria-label="Views"><a class="skip" href="#main">Skip to the content</a><a class="brand" href="/">Songlake</a><div>${tabs}</div><bdi class="lake">${name}</bdi></nav>
<main id="main">
<div id="uploads" role="status"></div>
${body}
${notes(warnings)}
</main>
</body>
</html>
`.markup;
}

export function errorPage(error: unknown, status: number): Page {
  const title = status === 404 ? "Not found" : status < 500 ? "That cannot be shown" : "Something went wrong";
  return { title, body: [heading(title), problem(error), html`<p><a href="/">Go to the overview</a></p>`] };
}
