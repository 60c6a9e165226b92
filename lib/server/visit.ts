import type { Context } from "hono";
import type { Browse } from "../api/browse.ts";
import type { CallOptions, LakeClient } from "../api/types.ts";
import type { Contents } from "../report/contents.ts";
import type { Content } from "../report/html.ts";
import { Parameters } from "./requests.ts";

/** The lake that a server shows. */
export interface Served {
  lake: LakeClient;
  browse: Browse;
  name: string;
  lakeFlag: string;
  /** Tells whoever runs the server. */
  warn(message: string): void;
}

export interface Page {
  title: string;
  body: Content;
}

/** Per state of the lake, answers that many pages need. */
const kept = new WeakMap<Contents, Map<string, Promise<unknown>>>();

/** One request for a page or a part of one. */
export class Visit {
  readonly lake: LakeClient;
  readonly given: Parameters;
  /** For every call of the library. Its warnings are shown on the page. */
  readonly options: CallOptions;
  readonly warnings = new Set<string>();

  constructor(
    readonly served: Served,
    readonly contents: Contents,
    context: Context,
  ) {
    this.lake = served.lake;
    this.given = Parameters.of(context);
    this.options = {
      signal: context.req.raw.signal,
      onProgress: (event) => event.type === "warning" && this.warnings.add(event.message),
    };
  }

  has(kind: "songs" | "charts" | "tracks"): boolean {
    return this.contents.lake.sources.some((source) => source.kind === kind);
  }

  query<Row>(sql: string): Promise<Row[]> {
    return this.lake.query<Row>(sql, { signal: this.options.signal });
  }

  /** For a query that is the same on every page: it runs once for each state of the lake, whoever leaves meanwhile. */
  sharedQuery<Row>(sql: string): Promise<Row[]> {
    const answers = kept.get(this.contents) ?? new Map<string, Promise<unknown>>();
    kept.set(this.contents, answers);
    if (!answers.has(sql)) {
      const answer = this.lake.query(sql);
      answers.set(sql, answer);
      answer.catch(() => answers.delete(sql));
    }
    return answers.get(sql) as Promise<Row[]>;
  }
}
