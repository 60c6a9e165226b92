import { messageOf } from "../../errors.ts";
import { shorten } from "../../report/format.ts";
import { type Content, type Html, html } from "../../report/html.ts";
import { NAME_LENGTH } from "../../text/shorten.ts";

export type Fields = Record<string, string | number | null | undefined>;

export interface SongName {
  song_id?: string | null;
  title: string | null;
  artist: string | null;
  year?: number | null;
}

export function urlOf(path: string, fields: Fields = {}): string {
  const filled = Object.entries(fields).flatMap(([key, value]) => ((value ?? "") === "" ? [] : [[key, `${value}`]]));
  return filled.length > 0 ? `${path}?${new URLSearchParams(filled)}` : path;
}

/** A name from the data. It is isolated, so that a right-to-left one does not reorder its neighbours. */
export function name(text: string): Html {
  return html`<bdi>${shorten(text, NAME_LENGTH)}</bdi>`;
}

export function link(path: string, fields: Fields, text: string): Html {
  return html`<a href="${urlOf(path, fields)}">${name(text)}</a>`;
}

/** Without an id it is a chart's or a playlist's, and has no lyrics of its own. */
export function songLink({ song_id, title, artist }: SongName): Html {
  return song_id
    ? link("/song", { id: song_id }, title || "Untitled")
    : link("/track", { title, artist }, title || "Untitled");
}

export function artistLink(artist: string | null): Content {
  return !!artist && link("/artist", { name: artist }, artist);
}

export function dotted(...parts: (Content | null)[]): Content {
  return parts.filter(Boolean).map((part, at) => html`${at > 0 && " · "}${part ?? ""}`);
}

export function songList<Song extends SongName>(songs: readonly Song[], detail?: (song: Song) => Content): Html {
  const items = songs.map(
    (song) =>
      html`<li><b>${songLink(song)}</b> <span>${dotted(artistLink(song.artist), song.year)}</span>${detail?.(song)}</li>`,
  );
  return html`<ul class="songs">${items}</ul>`;
}

export function heading(title: Content, below?: Content): Html {
  return html`<div class="heading"><h1>${title}</h1>${below && html`<p class="scope">${below}</p>`}</div>`;
}

export function card(title: Content, note: Content, body: Content): Html {
  return html`<div class="card"><h2>${title}</h2>${note && html`<p class="note">${note}</p>`}${body}</div>`;
}

/** A wide column and a narrow one, which a phone puts below it. */
export function columns(wide: Content, narrow: Content): Html {
  return html`<div class="columns"><div class="stack">${wide}</div><div class="stack">${narrow}</div></div>`;
}

/** A part of the page that the browser fetches afterwards, so that the rest need not wait for it. */
export function later(part: string, fields: Fields, what: string): Html {
  return html`<div class="part" data-part="${urlOf(`/parts/${part}`, fields)}" aria-busy="true"><p class="loading" role="status">Loading ${what}…</p></div>`;
}

export function empty(text: Content): Html {
  return html`<p class="missing">${text}</p>`;
}

export function problem(error: unknown): Html {
  return html`<p class="alert" role="alert">${messageOf(error)}</p>`;
}

export function notes(warnings: Iterable<string>): Html[] {
  return [...warnings].map((warning) => html`<p class="note">${warning}</p>`);
}

export function field(label: string, control: Html, className = ""): Html {
  return html`<label class="${className}"><span>${label}</span>${control}</label>`;
}

/** Each choice is a value and its label. A chosen value that is not among them is added, so the form tells the truth. */
export function select(key: string, chosen: string | undefined, choices: readonly (readonly [string, string])[]): Html {
  const all =
    chosen === undefined || choices.some(([value]) => value === chosen) ? choices : [...choices, [chosen, chosen]];
  const options = all.map(
    ([value, label]) =>
      html`<option value="${value}"${value === chosen && html` selected`}>${shorten(label, 40)}</option>`,
  );
  return html`<select name="${key}">${options}</select>`;
}

/** A browser sends a text area's line ends as CRLF. */
export function linesOf(text: string | undefined): string {
  return text?.replace(/\r\n?/g, "\n") ?? "";
}
