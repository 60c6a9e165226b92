import { readFileSync } from "node:fs";
import axe from "axe-core";
import type { Browser, BrowserContextOptions, Page } from "playwright-core";
import { afterAll, afterEach, beforeAll, expect, it } from "vitest";
import { launchChromium } from "../support/chromium.ts";
import { temporaryFolder } from "../support/folders.ts";
import { startServer } from "../support/serve.ts";
import { csvOf } from "../support/studies.ts";

const DESKTOP = { viewport: { width: 1280, height: 800 } };
const PHONE = { viewport: { width: 360, height: 740 }, colorScheme: "dark" as const, hasTouch: true };
const RUN_MS = 240_000;
const AWKWARD = `<img src=x onerror=alert(1)> "it's" & </script>`;
const COVERED = Array.from({ length: 50 }, (_, word) => `la${word}`).join(" ");
const ODD_FILE = "<b>odd & 'co'.csv";
const ODD_ROWS = csvOf([
  { title: AWKWARD, artist: AWKWARD, genre: AWKWARD, year: 1999, lyrics: `zebra ${AWKWARD}\n${COVERED}` },
  { title: "=Kettle", artist: "Bo", genre: "pop", year: 2004, lyrics: `${COVERED} again` },
  { title: AWKWARD, artist: "Nobody", genre: "pop", year: 2004, lyrics: "" },
]);

/** Each job of the explorer, from an empty lake on. They run in order, against the command in this file. */
export function testExplorer(script: () => string) {
  let server: Awaited<ReturnType<typeof startServer>>;
  let browser: Browser;
  let page: Page;
  const events: string[] = [];
  /** The URL of every view that a job has seen. */
  const seen = new Set<string>();

  async function newPage(options: BrowserContextOptions) {
    const opened = await browser.newPage({ baseURL: server.url, ...options });
    opened.setDefaultTimeout(60_000);
    opened.on("console", (message) => events.push(`console: ${message.text()}`));
    opened.on("pageerror", (error) => events.push(`error: ${error.message}`));
    opened.on("dialog", (dialog) => dialog.dismiss().then(() => events.push(`dialog: ${dialog.message()}`)));
    opened.on("request", (request) => request.url().includes(server.url) || events.push(`request: ${request.url()}`));
    return opened;
  }

  async function loaded(on = page) {
    await on.waitForLoadState();
    await on.locator("[aria-busy]").first().waitFor({ state: "detached" });
    expect(await on.locator("img, [onerror], main script").count()).toBe(0);
  }

  /** Does something that leads to another view, and waits for all of that. */
  async function go(to: string | (() => Promise<unknown>)) {
    await (typeof to === "string" ? page.goto(to) : Promise.all([page.waitForEvent("load"), to()]));
    await loaded();
    seen.add(page.url());
  }

  async function violationsOf(on: Page) {
    await on.evaluate(axe.source);
    const { violations } = await on.evaluate<axe.AxeResults>(`axe.run({ resultTypes: ["violations"] })`);
    return violations.map(({ id, nodes }) => `${on.url()}: ${id}: ${nodes[0].html.slice(0, 200)}`);
  }

  const follow = (name: string | RegExp) => go(() => page.getByRole("link", { name, exact: true }).first().click());
  const press = (name: string) => go(() => page.getByRole("button", { name, exact: true }).click());
  const card = (title: string) =>
    page.locator(".card", { has: page.getByRole("heading", { name: title, exact: true }) });
  const title = () => page.locator("h1").innerText();
  const query = async (sql: string) =>
    (await fetch(`${server.url}/api/query`, { method: "POST", body: JSON.stringify({ sql }) })).json();

  beforeAll(async () => {
    [server, browser] = await Promise.all([startServer(script(), ["--lake", temporaryFolder()]), launchChromium()]);
    page = await newPage(DESKTOP);
  });

  afterEach(() => {
    expect(events.splice(0)).toEqual([]);
  });

  afterAll(() => Promise.all([browser?.close(), server?.stop()]));

  it("says what each view of an empty lake lacks", async () => {
    for (const path of ["/search?q=love", "/trends?terms=love", "/map", "/models"]) {
      await page.goto(path);
      await loaded();
      expect(await page.locator(".missing").innerText()).toMatch(/songs/);
    }
  });

  it("invites the samples, and follows their runs to the findings", { timeout: RUN_MS }, async () => {
    await go("/");
    expect(await title()).toBe("Drop your music data here");
    expect(await violationsOf(page)).toEqual([]);
    await press("Load the samples");
    expect(await page.locator(".banner").innerText()).toContain(".csv");
    await page.locator("[data-lake=idle] .succeeded").first().waitFor({ timeout: RUN_MS });
    expect(await page.locator(".findings li").count()).toBeGreaterThan(3);
    expect(await card("Sources").getByRole("row").count()).toBe(5);
  });

  it("loads a file that is dropped, and shows its ledger, columns and rejects", { timeout: RUN_MS }, async () => {
    const dataTransfer = await page.evaluateHandle(
      ([name, content]) => {
        const transfer = new DataTransfer();
        transfer.items.add(new File([content], name));
        return transfer;
      },
      [ODD_FILE, ODD_ROWS],
    );
    await go(() => page.dispatchEvent("main", "drop", { dataTransfer }));
    await page.locator("[data-lake=idle]", { hasText: ODD_FILE }).waitFor({ timeout: RUN_MS });
    await follow(ODD_FILE);
    expect(await page.locator("dd").allInnerTexts()).toEqual(["3", "2", "0", "1"]);
    expect(await card("Columns").innerText()).toContain("lyrics");
    expect(await card("Rejected rows").innerText()).toMatch(/Missing lyrics: 1 row.*<img src=x/s);
  });

  it("shows why a chosen file failed", { timeout: RUN_MS }, async () => {
    await go("/");
    const file = { name: "towns.csv", mimeType: "text/csv", buffer: Buffer.from("town,seats\nLeeds,10\n") };
    await go(() => page.locator("input[type=file]").setInputFiles(file));
    const failed = page.getByRole("row").filter({ has: page.locator(".failed") });
    expect(await failed.innerText({ timeout: RUN_MS })).toContain("--table");
  });

  it("searches by phrase, title and artist, with filters, and goes back", async () => {
    await go("/search");
    await page.getByRole("searchbox").fill("my truck");
    await page.getByLabel("Genre").selectOption("country");
    await page.getByLabel("From year").fill("1990");
    await page.getByLabel("Source").selectOption("songs.csv");
    await press("Search");
    expect(new URL(page.url()).search).toBe("?q=my+truck&genre=country&from=1990&source=songs.csv");
    const [{ n }] = await query(
      "select count(*) as n from songs where genre = 'country' and year >= 1990 and lyrics like '%my truck%'",
    );
    expect(n).toBeGreaterThan(1);
    expect(await card("In the lyrics").innerText()).toContain(`${n} songs`);
    expect(await page.locator("mark").first().innerText()).toBe("my truck");

    await go("/search?q=it's%22+%26");
    expect(await card("Titles").locator("b").allInnerTexts()).toEqual([AWKWARD]);
    expect(await card("Artists").getByRole("link").allInnerTexts()).toEqual([AWKWARD]);
    await go(() => page.goBack());
    expect(await page.getByLabel("Genre").inputValue()).toBe("country");
    expect(await card("In the lyrics").innerText()).toContain(`${n} songs`);
  });

  it("shows a song with its marked words, measures, chart run, sound and neighbours, and its artist", async () => {
    const [song] = await query(
      "select * from works where song_id is not null and track_id is not null and chart_weeks > 3 order by 1",
    );
    await go(`/song?id=${song.song_id}`);
    expect(await title()).toBe(song.title);
    expect(await page.locator(".lyrics mark").count()).toBeGreaterThan(0);
    expect(await card("Measures").innerText()).toContain("Repeated lines");
    expect(await card("Chart run").innerText()).toContain(`number ${song.chart_peak}, in ${song.chart_weeks} weeks`);
    expect(await card("Sound").innerText()).toContain("Danceability");
    expect(await card("Neighbours").locator("li").count()).toBe(12);

    await follow(song.artist);
    for (const list of ["Songs", "Hits"]) expect(await card(list).innerText()).toContain(song.title);
    expect(await card("Distinctive words").getByRole("link").count()).toBeGreaterThan(0);
    await go(() => card("Hits").getByRole("link", { name: song.title }).first().click());
    expect(await card("Lyrics").innerText()).toContain(song.title);
    expect(await card("Neighbours by sound").locator("li").count()).toBe(8);
  });

  it("keeps an awkward song as text, and leads to its cover", async () => {
    await go("/search?q=zebra");
    await follow(AWKWARD);
    expect([await title(), await page.title()]).toEqual([AWKWARD, `${AWKWARD} · Songlake`]);
    expect(await page.locator(".lyrics").innerText()).toContain(AWKWARD);
    expect(await card("Covers").locator("b").allInnerTexts()).toEqual(["=Kettle"]);
    await follow(AWKWARD);
    expect(await card("Songs").getByRole("link").allInnerTexts()).toEqual([AWKWARD]);
  });

  it("draws a trend, whose points lead to their songs", async () => {
    await go("/trends");
    await page.getByRole("searchbox").fill("truck, my truck");
    await page.locator("[name=by]").selectOption("decade");
    await press("Draw");
    const point = page.locator(".on-wide a", { hasText: /^truck, 1990s/ });
    const [, songs] = /\((\d+) of/.exec((await point.textContent()) ?? "") ?? [];
    await go(() => point.click());
    expect(await card("In the lyrics").innerText()).toContain(`${songs} songs`);

    await go("/trends?terms=truck&by=genre");
    await go(() => page.locator("svg a", { hasText: "country" }).press("Enter"));
    expect(new URL(page.url()).search).toBe("?q=truck&genre=country");
  });

  it("maps the songs, to colour, zoom, hover and open", async () => {
    await go("/map");
    await follow("Genre");
    expect(await page.locator(".groups").innerText()).toContain("country");
    const canvas = page.locator("canvas");
    const picture = () =>
      canvas.evaluate(
        (element: HTMLCanvasElement) =>
          new Promise((resolve) => requestAnimationFrame(() => resolve(element.toDataURL()))),
      );
    const whole = await picture();
    await page.getByRole("button", { name: "Zoom in" }).click();
    expect(await picture()).not.toBe(whole);
    await canvas.press("ArrowLeft");
    const nearest = await page.locator(".tip b").innerText();
    await go(() => canvas.press("Enter"));
    expect(await title()).toBe(nearest);

    await go(() => page.goBack());
    expect(page.url()).toMatch(/#.*,2$/);
    await page.getByRole("button", { name: "Reset" }).click();
    const [[x, y]] = JSON.parse((await page.locator(".map").getAttribute("data-map")) ?? "").songs;
    const { width = 0, height = 0 } = (await canvas.boundingBox()) ?? {};
    const position = { x: 16 + x * (width - 32), y: 16 + y * (height - 32) };
    await canvas.hover({ position });
    const hovered = await page.locator(".tip b").innerText();
    await go(() => canvas.click({ position }));
    expect(await title()).toBe(hovered);
  });

  it("compares models, lists a cell's songs, and tries one's own lyrics", async () => {
    await go("/models");
    expect(await page.locator("figure", { hasText: "Against the baselines" }).innerText()).toContain("majority");
    const cell = page.locator("svg a", { hasText: "country, country" });
    const songs = Number((await cell.textContent())?.split(": ")[1]);
    await go(() => cell.click());
    expect(await page.locator(".songs li").count()).toBe(songs);

    await go(() => page.goBack());
    await page.getByLabel("Try your own lyrics").fill(`my dusty truck is on the highway home\n</textarea>${AWKWARD}`);
    await press("Predict");
    expect(await page.locator(".lyrics").innerText()).toContain(`home\n</textarea>${AWKWARD}`);
    await page.getByLabel("Try your own lyrics").fill("my dusty truck is on the highway home");
    await press("Predict");
    expect(await card("Prediction").innerText()).toContain("The model says country");
  });

  it("completes and runs SQL, explains a mistake, runs an analysis and downloads CSV", async () => {
    await go("/sql");
    const editor = page.locator(".cm-content");
    await editor.fill("");
    await editor.pressSequentially("select titl");
    await page.getByRole("option", { name: "title", exact: true }).click();
    await editor.pressSequentially(" from songs where year > 0 and source like '<%' order by 1 ");
    await go(() => editor.press("ControlOrMeta+Enter"));
    expect(await card("Result").locator("td").allInnerTexts()).toEqual([AWKWARD, "=Kettle"]);
    const [download] = await Promise.all([page.waitForEvent("download"), page.getByText("Download as CSV").click()]);
    expect(readFileSync(await download.path(), "utf8")).toBe(`title\n"${AWKWARD.replaceAll('"', '""')}"\n'=Kettle\n`);

    await editor.fill("select tilte from songs ");
    await press("Run");
    expect(await page.getByRole("alert").innerText()).toContain("tilte");
    await follow("songs-per-genre");
    expect(await card("Result").innerText()).toContain("country");
  });

  it("shows that a part is loading, and offers another try when the server does not answer", async () => {
    const own = await browser.newPage();
    let fail = () => {};
    const failing = new Promise<void>((resolve) => (fail = resolve));
    await own.route("**/parts/**", (route) => failing.then(() => route.abort()));
    await own.goto(`${server.url}/trends?terms=truck`);
    expect(await own.locator(".loading").innerText()).toBe("Loading the chart…");
    fail();
    expect(await own.getByRole("alert").innerText()).toContain("does not answer");
    await own.unrouteAll();
    await own.getByRole("button", { name: "Try again" }).click();
    await own.locator(".on-wide svg").waitFor();
    expect((await own.goto(`${server.url}/song?id=gone`))?.status()).toBe(404);
    expect(await own.getByRole("alert").innerText()).toContain('no song "gone"');
  });

  it.each([
    ["a desktop", DESKTOP],
    ["a phone in dark mode", PHONE],
  ])("fits each view on %s, with no accessibility finding", { timeout: RUN_MS }, async (_, options) => {
    const own = await newPage(options);
    const kindOf = ({ pathname, searchParams }: URL) => `${pathname}?${[...searchParams.keys()]}`;
    const urls = new Map([...seen].map((url) => [kindOf(new URL(url)), url]));
    expect(new Set([...urls.keys()].map((kind) => kind.split("?")[0])).size).toBe(11);
    const problems = [];
    for (const url of urls.values()) {
      await own.goto(url);
      await loaded(own);
      const width = await own.evaluate(() => document.documentElement.scrollWidth);
      if (width !== options.viewport.width) problems.push(`${url} is ${width} wide`);
      problems.push(...(await violationsOf(own)));
    }
    expect(problems).toEqual([]);
  });
}
