import { isRecord } from "./arguments.ts";
import { Calls } from "./calls.ts";
import type { Connection } from "./location.ts";
import { ModelCache } from "./model-cache.ts";
import { questionsOf } from "./questions.ts";
import { recordMaker } from "./records.ts";
import type { CallOptions, LakeClient, Query } from "./types.ts";

/** Each use case loads when it is first called, so that a command starts with no more code than it runs. */
export function createClient(connection: Connection): LakeClient {
  const calls = new Calls(connection);
  const models = new ModelCache(connection.lake.buckets);

  const client: LakeClient = {
    run: (inputs, options = {}) =>
      calls.run(options, async (call) => (await import("./run.ts")).run(call, inputs, options)),
    runs: ((first?: string | CallOptions) =>
      calls.run(isRecord(first) ? first : {}, async (call) => {
        const { listRuns, showRuns } = await import("./runs.ts");
        return first === undefined || isRecord(first) ? listRuns(call) : showRuns(call, first as string);
      })) as LakeClient["runs"],
    usage: (id) => calls.run({}, async (call) => (await import("./runs.ts")).usage(call, id)),
    sources: () => calls.run({}, async (call) => (await import("./sources.ts")).sources(call)),
    retry: (id, options = {}) =>
      calls.run(options, async (call) => (await import("./run.ts")).retry(call, id, options)),
    remove: (source, options = {}) =>
      calls.run(options, async (call) => (await import("./remove.ts")).remove(call, source, options)),
    rollback: (source, options = {}) =>
      calls.run(options, async (call) => (await import("./rollback.ts")).rollback(call, source, options)),
    check: (options = {}) => calls.run(options, async (call) => (await import("./check.ts")).check(call, options)),
    rebuild: (source, options = {}) =>
      calls.run(options, async (call) => (await import("./rebuild.ts")).rebuild(call, source, options)),
    settings: (changes = {}) => calls.run({}, async (call) => (await import("./settings.ts")).settings(call, changes)),
    collect: (options = {}) =>
      calls.run(options, async (call) => (await import("./collect.ts")).collect(call, options)),

    query: <Shape>(query: Query, options: CallOptions = {}) =>
      calls.run(options, async (call) => (await import("./query.ts")).query<Shape>(call, query, options)),
    async *stream<Shape>(query: Query, options: CallOptions = {}) {
      const { columns, pages } = await client.queryPages(query, options);
      const toRecord = recordMaker<Shape>(columns);
      for await (const cells of calls.items(pages, options)) yield toRecord(cells);
    },
    queryPages: (query, options = {}) =>
      calls.paged(options, async (call) => (await import("./query.ts")).queryPages(call, query, options)),
    export: (tableOrSql, options) =>
      calls.run(options, async (call) => (await import("./export/index.ts")).exportRows(call, tableOrSql, options)),
    analyses: () => calls.run({}, async () => (await import("./query.ts")).analyses()),
    report: (options = {}) => calls.run(options, async (call) => (await import("./report.ts")).report(call, options)),

    train: (study, options = {}) =>
      calls.run(options, async (call) => (await import("./train.ts")).train(call, study, options)),
    models: (name, options = {}) =>
      calls.run(options, async (call) => (await import("./models.ts")).models(call, name, options)),
    predictAll: (options = {}) =>
      calls.run(options, async (call) => (await import("./predict-all.ts")).predictAll(call, options)),
    async *predictStream(input, options = {}) {
      const { pages } = await client.predictPages(input, options);
      for await (const { prediction } of calls.items(pages, options)) yield prediction;
    },
    predictPages: (input, options = {}) =>
      calls.paged(options, async (call) => (await import("./predict.ts")).predictPages(call, models, input, options)),
    ...questionsOf(calls, models),

    serve: (options = {}) =>
      calls.run(options, async (call) => {
        const { url, close } = await (await import("./serve.ts")).serve(connection, createClient, options);
        calls.keepOpen(close, call.signal);
        return { url };
      }),

    close: () => calls.close().finally(() => models.clear()),
  };
  return client;
}
