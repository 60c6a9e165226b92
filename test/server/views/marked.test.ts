import { expect, it } from "vitest";
import { html } from "../../../lib/report/html.ts";
import { marked } from "../../../lib/server/views/marked.ts";

it.each([
  ["Love, lovely LOVE", ["love"], "<mark>Love</mark>, lovely <mark>LOVE</mark>"],
  ["you’re my,\nbaby", ["my", "my baby", "you're"], "<mark>you’re</mark> <mark>my,\nbaby</mark>"],
  ["[Love] <love>", ["love", "?!"], "[Love] &lt;<mark>love</mark>&gt;"],
  ["我爱你 ฉันรักเธอ", ["爱你", "รัก"], "我<mark>爱你</mark> ฉัน<mark>รัก</mark>เธอ"],
])("marks %j", (text, phrases, markup) => {
  expect(html`${marked(text, phrases)}`.markup).toBe(markup);
});
