import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import axe from "axe-core";
import type { Browser, BrowserContextOptions, Page } from "playwright-core";
import { afterAll, beforeAll, describe, expect, it } from "vitest";
import { renderReport } from "../../lib/pipeline/report/step.ts";
import { launchChromium } from "../support/chromium.ts";
import { temporaryFolder } from "../support/folders.ts";
import { testLake } from "../support/lake.ts";
import { crowdedReport, HOSTILE } from "./crowded-lake.ts";

const DESKTOP = { viewport: { width: 1280, height: 800 } };
const PHONE = { viewport: { width: 360, height: 740 } };

const folder = temporaryFolder();
let browser: Browser;

beforeAll(async () => {
  writeFileSync(join(folder, "crowded.html"), (await crowdedReport()).page);
  writeFileSync(join(folder, "empty.html"), await renderReport(testLake().lake));
  browser = await launchChromium();
});

afterAll(() => browser?.close());

async function open(name: string, options: BrowserContextOptions) {
  const page = await browser.newPage({ offline: true, ...options });
  const url = pathToFileURL(join(folder, `${name}.html`)).href;
  const events: string[] = [];
  page.on("console", (message) => events.push(`console: ${message.text()}`));
  page.on("pageerror", (error) => events.push(`error: ${error.message}`));
  page.on("dialog", (dialog) => events.push(`dialog: ${dialog.message()}`));
  page.on("request", (request) => request.url() !== url && events.push(`request: ${request.url()}`));
  await page.goto(url);
  return { page, events };
}

async function violationsOf(page: Page) {
  await page.evaluate(axe.source);
  // A chart is one image with a description, and its thousands of marks would take axe minutes.
  const { violations } = await page.evaluate<axe.AxeResults>(`(() => {
    for (const chart of document.querySelectorAll("svg")) chart.replaceChildren();
    for (const details of document.querySelectorAll("details")) details.open = true;
    return axe.run({ resultTypes: ["violations"] });
  })()`);
  return violations.map(({ id, nodes }) => `${id}: ${nodes[0].html}`);
}

describe.each([
  ["crowded", "on a desktop", DESKTOP],
  ["crowded", "on a phone in dark mode", { ...PHONE, colorScheme: "dark" as const }],
  ["empty", "on a phone", PHONE],
])("the %s report %s", (name, _, options) => {
  let page: Page;
  let events: string[];
  beforeAll(async () => {
    ({ page, events } = await open(name, options));
  });

  it("loads with no request, error or dialog", () => {
    expect(events).toEqual([]);
  });

  it("does not scroll sideways", async () => {
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(options.viewport.width);
  });

  it("keeps the text of every chart inside its card", async () => {
    const escaped = await page.$$eval(".card :not(.scroll) > svg text", (texts) =>
      texts.flatMap((text) => {
        const [box, card] = [text, text.closest(".card") as Element].map((element) => element.getBoundingClientRect());
        return box.width > 0 && (box.left < card.left || box.right > card.right) ? [text.textContent] : [];
      }),
    );
    expect(escaped).toEqual([]);
  });

  it("has no accessibility finding", async () => {
    expect(await violationsOf(page)).toEqual([]);
  });
});

it("shows markup in the data as text, in sentences, tables and charts", async () => {
  const { page } = await open("crowded", DESKTOP);
  expect(await page.locator("script, img, [onerror], svg b").count()).toBe(0);
  for (const place of [".findings p", "td", "svg title"]) {
    expect((await page.locator(place).allTextContents()).join()).toContain(HOSTILE);
  }
});

it("shows a chart's SQL at a click, but not in print", async () => {
  const { page } = await open("crowded", DESKTOP);
  const figure = page.locator("figure", { hasText: "Songs per genre" }).first();
  expect(await figure.locator("pre").isVisible()).toBe(false);
  await figure.locator("summary").click();
  expect(await figure.locator("pre").innerText()).toContain("GROUP BY genre");
  await page.emulateMedia({ media: "print" });
  expect(await page.locator("#tracks summary").first().isVisible()).toBe(false);
});

it("is dark in dark mode, and prints on white all the same", async () => {
  const { page } = await open("crowded", { ...DESKTOP, colorScheme: "dark" });
  const background = () => page.evaluate(() => getComputedStyle(document.body).backgroundColor);
  expect(await background()).toBe("rgb(18, 17, 24)");
  await page.emulateMedia({ media: "print" });
  expect(await background()).toBe("rgb(255, 255, 255)");
});
