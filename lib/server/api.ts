import { type Context, Hono } from "hono";
import { SIMILARITY_MEASURES, TREND_GROUPS } from "../api/defaults.ts";
import type { Questions } from "../api/questions.ts";
import type { CallOptions, SimilarTo, SongText } from "../api/types.ts";
import { messageOf, UsageError } from "../errors.ts";
import { LIMITS } from "./limits.ts";
import { jsonBody, Parameters, statusOf } from "./requests.ts";

type PredictBody = SongText & { study?: string; explain?: boolean };

/** The routes that a laptop and Lambda share. Each answers as its command does with `--json`. */
export function questionsApi(lake: Questions, warn: (message: string) => void): Hono {
  const app = new Hono();

  app.get("/api/search", async (context) => {
    const given = Parameters.of(context).only("q", "where", "top");
    const options = { where: given.text("where"), top: given.number("top", LIMITS.top), ...callOf(context) };
    return context.json(await lake.search(given.required("q"), options));
  });

  app.get("/api/trend", async (context) => {
    const given = Parameters.of(context).only("term", "by", "where");
    given.required("term");
    const terms = given.all.getAll("term");
    if (terms.length > LIMITS.terms) throw new UsageError(`Give at most ${LIMITS.terms} terms.`);
    const options = { by: given.choice("by", TREND_GROUPS), where: given.text("where"), ...callOf(context) };
    return context.json(await lake.trend(terms, options));
  });

  app.get("/api/distinctive", async (context) => {
    const given = Parameters.of(context).only("where", "against", "top");
    const options = { against: given.text("against"), top: given.number("top", LIMITS.top), ...callOf(context) };
    return context.json(await lake.distinctive({ where: given.required("where"), ...options }));
  });

  app.get("/api/similar", async (context) => {
    const given = Parameters.of(context).only("title", "artist", "text", "by", "top");
    const song = { title: given.text("title"), artist: given.text("artist"), text: given.text("text") } as SimilarTo;
    const options = { by: given.choice("by", SIMILARITY_MEASURES), top: given.number("top", LIMITS.top) };
    return context.json(await lake.similar(song, { ...options, ...callOf(context) }));
  });

  app.post("/api/predict", async (context) => {
    const body = await jsonBody<PredictBody>(context, "text", "study", "title", "artist", "year", "explain");
    const { study, explain, ...song } = body;
    return context.json(await lake.predict(song, { study, explain, ...callOf(context) }));
  });

  app.notFound((context) => context.json({ error: `There is no ${context.req.method} ${context.req.path}.` }, 404));
  app.onError((error, context) => context.json({ error: messageOf(error) }, statusOf(error, context, warn)));
  return app;
}

/** The work stops when the caller leaves. What a command prints as a warning goes into a header. */
export function callOf(context: Context): CallOptions {
  return {
    signal: context.req.raw.signal,
    onProgress(event) {
      if (event.type !== "warning") return;
      const text = event.message.replace(/\p{Cs}/gu, "\uFFFD").replace(/[^ -~]|[%,]/gu, encodeURIComponent);
      context.header("Songlake-Warning", text, { append: true });
    },
  };
}
