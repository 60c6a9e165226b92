import type { IncomingHttpHeaders } from "node:http";
import { asBuffer } from "../../bytes.ts";
import { InputError, messageOf } from "../../errors.ts";
import { hasStatus, NOT_SERVED, StatusError } from "../http/errors.ts";
import { type HttpRequest, type HttpResponse, send } from "../http/request.ts";
import { withRetries } from "../http/retry.ts";
import type { Timing } from "../settings.ts";
import { ResumingBody } from "./resume.ts";

/** A mistyped address should fail in seconds, while a download that is under way is worth a minute's patience. */
const ATTEMPTS_TO_START = 4;
const ATTEMPTS_TO_RESUME = 8;
const OK = 200;

/** Gzip is landed as it comes, for the pipeline to unpack. */
const READABLE_ENCODINGS = ["identity", "gzip", "x-gzip"];

export interface RemoteFile {
  /** What messages call it. It holds no secret. */
  label: string;
  url: URL;
  authorization?: string;
  /** Another way to ask for it, by a POST, if the host no longer serves `url`. */
  fallback?: { url: URL; json: object };
  /** The name to land it under. */
  name(headers: IncomingHttpHeaders): string;
  /** What to do about each refusal by the host of `url`. */
  advice: ReadonlyMap<number, string>;
}

export interface Download {
  name: string;
  size?: number;
  /** Ends only after the whole of one version of the file. Otherwise it throws. */
  body: AsyncIterable<Uint8Array>;
}

export async function download(
  file: RemoteFile,
  { silenceMs, backoffMs }: Timing,
  notify: (message: string) => void,
  signal?: AbortSignal,
): Promise<Download> {
  let request: HttpRequest = { url: file.url, authorization: file.authorization, silenceMs, signal };
  const start = (): Promise<HttpResponse> =>
    withRetries({ attempts: ATTEMPTS_TO_START, backoffMs, notify, signal }, () => send(request));
  try {
    const first = await start().catch((error) => {
      if (!file.fallback || !hasStatus(error, ...NOT_SERVED)) throw error;
      request = { ...request, ...file.fallback, leadsToFile: true };
      return start();
    });
    requireWholeFile(first);
    const body = new ResumingBody(request, first, { attempts: ATTEMPTS_TO_RESUME, backoffMs, notify, signal });
    return { name: file.name(first.headers), size: body.size, body: checked(file, first.headers, body) };
  } catch (error) {
    throw explained(file, error);
  }
}

function requireWholeFile({ host, status, headers, close }: HttpResponse): void {
  if (status === OK && READABLE_ENCODINGS.includes(headers["content-encoding"] ?? "identity")) return;
  close();
  throw status === OK ? new Error(`${host} used a compression that was not asked for`) : new StatusError(host, status);
}

async function* checked(
  file: RemoteFile,
  headers: IncomingHttpHeaders,
  body: AsyncIterable<Uint8Array>,
): AsyncGenerator<Uint8Array> {
  // Scripts often label a CSV as HTML, so the label alone is no proof.
  let mayBePage = headers["content-type"]?.startsWith("text/html");
  try {
    for await (const chunk of body) {
      if (mayBePage && asBuffer(chunk).toString().trimStart().startsWith("<")) {
        throw new Error("the server sent a web page, not a data file");
      }
      mayBePage = false;
      yield chunk;
    }
  } catch (error) {
    throw explained(file, error);
  }
}

function explained({ label, url, fallback, advice }: RemoteFile, error: unknown): InputError {
  const remedy =
    error instanceof StatusError && [url.host, fallback?.url.host].includes(error.host) && advice.get(error.status);
  return new InputError(`${label}: ${messageOf(error)}. Nothing was landed.${remedy ? `\n${remedy}` : ""}`);
}
