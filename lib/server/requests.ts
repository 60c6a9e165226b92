import type { Context } from "hono";
import { HTTPException } from "hono/http-exception";
import type { ContentfulStatusCode } from "hono/utils/http-status";
import { ConnectionError, DamageError, InputError, messageOf, UsageError } from "../errors.ts";
import { byteSize } from "../figures.ts";
import { quoted } from "../text/shorten.ts";
import { LIMITS } from "./limits.ts";

/** The fields of a query string. An empty one counts as absent, since a form sends those too. */
export class Parameters {
  constructor(readonly all: URLSearchParams) {}

  static of({ req }: Context): Parameters {
    return new Parameters(new URL(req.url).searchParams);
  }

  text(name: string): string | undefined {
    return this.all.get(name) || undefined;
  }

  required(name: string): string {
    const text = this.text(name);
    if (text === undefined) throw new UsageError(`The parameter "${name}" is missing.`);
    return text;
  }

  number(name: string, most: number): number | undefined {
    const text = this.text(name);
    if (text === undefined) return undefined;
    if (/^\d+$/.test(text) && Number(text) <= most) return Number(text);
    throw new UsageError(`The parameter "${name}" must be a whole number up to ${most}, not ${quoted(text)}.`);
  }

  choice<Choice extends string>(name: string, choices: readonly Choice[]): Choice | undefined {
    const text = this.text(name);
    if (text === undefined || choices.includes(text as Choice)) return text as Choice | undefined;
    throw new UsageError(`The parameter "${name}" must be ${choices.join(" or ")}, not ${quoted(text)}.`);
  }

  /** A misspelt parameter would otherwise do nothing. */
  only(...names: string[]): this {
    const stray = [...this.all.keys()].find((name) => !names.includes(name));
    if (stray === undefined) return this;
    throw new UsageError(`There is no parameter ${quoted(stray)}, only ${names.join(", ")}.`);
  }
}

/** The body, which fails once it is larger than the limit, whatever its header says. */
export function limitedBody({ req }: Context, limit: number, advice = ""): AsyncIterable<Uint8Array> {
  const tooLarge = (): Error => new HTTPException(413, { message: `The body is over ${byteSize(limit)}.${advice}` });
  if (Number(req.header("content-length")) > limit) throw tooLarge();
  async function* chunks(): AsyncGenerator<Uint8Array> {
    const reader = req.raw.body?.getReader();
    for (let bytes = 0, next = await reader?.read(); next?.value; next = await reader?.read()) {
      bytes += next.value.length;
      if (bytes > limit) throw tooLarge();
      yield next.value;
    }
  }
  return chunks();
}

/** A JSON object that has the text `needed`, and no fields but these. */
export async function jsonBody<Body extends object>(
  context: Context,
  needed: keyof Body & string,
  ...optional: (keyof Body & string)[]
): Promise<Body> {
  const chunks: Uint8Array[] = [];
  for await (const chunk of limitedBody(context, LIMITS.jsonBytes)) chunks.push(chunk);
  let body: Record<string, unknown> | null;
  try {
    body = JSON.parse(Buffer.concat(chunks).toString());
  } catch (cause) {
    throw new UsageError(`The body is not JSON: ${messageOf(cause)}`, { cause });
  }
  if (typeof body?.[needed] !== "string") throw new UsageError(`The body must be as in {"${needed}": "..."}.`);
  const names: string[] = [needed, ...optional];
  const stray = Object.keys(body).find((name) => !names.includes(name));
  if (stray !== undefined) throw new UsageError(`The body cannot have ${quoted(stray)}, only ${names.join(", ")}.`);
  return body as Body;
}

export function notFound(message: string): Error {
  return new HTTPException(404, { message });
}

/** The status of a failed request. A fault that is not the caller's is also told to whoever runs the server. */
export function statusOf(error: unknown, { req }: Context, warn: (message: string) => void): ContentfulStatusCode {
  if (error instanceof HTTPException) return error.status;
  const isCallers = error instanceof UsageError || (error instanceof InputError && !(error instanceof DamageError));
  if (isCallers || req.raw.signal.aborted) return 400;
  warn(`${req.method} ${req.path}: ${messageOf(error)}`);
  return error instanceof ConnectionError ? 502 : 500;
}
