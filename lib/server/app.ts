import { readFile } from "node:fs/promises";
import { fileURLToPath } from "node:url";
import { type Context, Hono } from "hono";
import { jsonMaker } from "../api/records.ts";
import type { RunInput } from "../api/types.ts";
import { csvText } from "../csv/writer.ts";
import { messageOf } from "../errors.ts";
import { html } from "../report/html.ts";
import { renderPage } from "../report/page.ts";
import { callOf, questionsApi } from "./api.ts";
import { ownPagesOnly } from "./guard.ts";
import { LIMITS } from "./limits.ts";
import { jsonBody, limitedBody, notFound, Parameters, statusOf } from "./requests.ts";
import { allRows } from "./rows.ts";
import { PAGES, PARTS } from "./views/index.ts";
import { errorPage, layout, STYLES } from "./views/layout.ts";
import { notes, problem } from "./views/pieces.ts";
import { type Served, Visit } from "./visit.ts";

/** This module is two folders below the package's root, both as a source and in the build. */
const ROOT = new URL("../../", import.meta.url);

/** Everything that `songlake serve` answers. `closing` stops the runs that it has started. */
export function createApp(served: Served, closing: AbortSignal): Hono {
  const { lake, browse, warn } = served;
  const app = new Hono();
  const visitOf = async (context: Context): Promise<Visit> => new Visit(served, await browse.contents(), context);

  app.use(ownPagesOnly);
  app.route("/", questionsApi(lake, warn));

  app.post("/api/query", async (context) => {
    const { sql } = await jsonBody<{ sql: string }>(context, "sql");
    const { columns, rows } = await allRows(lake, sql, callOf(context));
    return context.body(`[${rows.map(jsonMaker(columns)).join(",")}]`, 200, { "Content-Type": "application/json" });
  });

  /** Answers once the inputs have landed. Their runs go on, and the overview follows them. */
  const startRun = (inputs: RunInput[]): Promise<unknown> =>
    new Promise((resolve, reject) => {
      lake
        .run(inputs, { signal: closing, onProgress: ({ type }) => type === "stage" && resolve(undefined) })
        .then(resolve, reject);
    });

  app.put("/api/upload", async (context) => {
    const name = Parameters.of(context).only("name").required("name");
    await startRun([{ name, content: limitedBody(context, LIMITS.uploadBytes, " Load the file with: songlake run") }]);
    return context.json({ source: name }, 202);
  });

  app.post("/api/samples", async (context) => {
    await startRun([fileURLToPath(new URL("samples", ROOT))]);
    return context.json({}, 202);
  });

  app.get("/query.csv", async (context) => {
    const { columns, rows } = await allRows(lake, Parameters.of(context).required("sql"), callOf(context));
    async function* pages(): AsyncGenerator<typeof rows> {
      yield rows;
    }
    let text = "";
    for await (const piece of csvText({ columns, pages: pages() })) text += piece;
    return context.body(text, 200, {
      "Content-Type": "text/csv; charset=utf-8",
      "Content-Disposition": 'attachment; filename="query.csv"',
    });
  });

  app.get("/report", async (context) => context.html(renderPage(await browse.contents(), html``)));

  for (const [path, view] of Object.entries(PAGES)) {
    app.get(path, async (context) => {
      const visit = await visitOf(context);
      return context.html(layout(served, path, await view(visit), visit.warnings));
    });
  }

  for (const [name, view] of Object.entries(PARTS)) {
    app.get(`/parts/${name}`, async (context) => {
      const visit = await visitOf(context);
      // What the user typed may be wrong, and saying so is this part's answer.
      const content = await view(visit).catch((error) =>
        statusOf(error, context, () => {}) === 400 ? problem(error) : Promise.reject(error),
      );
      return context.html(html`${content}${notes(visit.warnings)}`.markup);
    });
  }

  app.get("/assets/explorer.css", (context) => context.body(STYLES, 200, { "Content-Type": "text/css" }));
  app.get("/assets/:file{[\\w-]+\\.js}", async (context) => {
    const script = await readFile(new URL(`dist/explorer/${context.req.param("file")}`, ROOT), "utf8").catch(() => {
      throw notFound("There is no such script.");
    });
    return context.body(script, 200, { "Content-Type": "text/javascript; charset=utf-8" });
  });

  const fail = (error: unknown, context: Context): Response => {
    const status = statusOf(error, context, warn);
    if (/^\/(?:api|parts)\//.test(context.req.path)) return context.json({ error: messageOf(error) }, status);
    return context.html(layout(served, context.req.path, errorPage(error, status)), status);
  };
  app.notFound((context) => fail(notFound(`There is no ${context.req.method} ${context.req.path}.`), context));
  app.onError(fail);
  return app;
}
