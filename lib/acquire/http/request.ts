import http, { type IncomingHttpHeaders, type IncomingMessage } from "node:http";
import https from "node:https";
import { isHttpUrl } from "../settings.ts";
import {
  ChallengeError,
  connectionError,
  describeStatus,
  StatusError,
  ThrottledError,
  TransientError,
} from "./errors.ts";

const USER_AGENT = "Songlake";
const MOST_REDIRECTS = 10;
const REDIRECTS = [301, 302, 303, 307, 308];
const PASSING_STATUSES = [408, 425];
const TOO_MANY_REQUESTS = 429;

export interface HttpRequest {
  url: URL;
  /** Sent to the origin of `url` and to no other. */
  authorization?: string;
  headers?: Record<string, string>;
  /** Makes it a POST. Its body may hold a secret, and is sent to `url` alone. */
  json?: object;
  /** For a POST that is answered with the address of a file, which is then fetched with a GET. */
  leadsToFile?: boolean;
  /** How long the server may be silent, before its answer or within it. */
  silenceMs: number;
  /** Awaited before every exchange, those of redirects too. */
  pace?: () => Promise<void>;
  signal?: AbortSignal;
}

export interface HttpResponse {
  /** The host that answered, after any redirects. */
  host: string;
  status: number;
  headers: IncomingHttpHeaders;
  /** The bytes as they were sent. Read to the end, break out, or call `close`. */
  body: AsyncIterable<Uint8Array>;
  close(): void;
}

/**
 * Follows redirects to a 2xx answer, and throws one of the errors of errors.ts for any other. It does not use `fetch`,
 * which decompresses a body and so loses the offsets that a download resumes from.
 */
export async function send(request: HttpRequest): Promise<HttpResponse> {
  let hop = request;
  for (let redirects = 0; redirects <= MOST_REDIRECTS; redirects++) {
    await request.pace?.();
    const response = await exchange(hop);
    const { status, headers } = response;
    if (status >= 200 && status < 300) return response;
    response.close();
    if (!REDIRECTS.includes(status) || !headers.location || (hop.json && !hop.leadsToFile)) throw refusal(response);
    const url = redirectTarget(hop.url, headers.location);
    hop = {
      ...hop,
      url,
      json: undefined,
      authorization: url.origin === hop.url.origin ? hop.authorization : undefined,
    };
  }
  throw new Error(`${request.url.host} redirected more than ${MOST_REDIRECTS} times`);
}

export function redirectTarget(from: URL, location: string): URL {
  const to = URL.canParse(location, from.href) ? new URL(location, from) : undefined;
  if (!to || !isHttpUrl(to.href)) throw new Error(`${from.host} redirected to something other than an http(s) URL`);
  if (from.protocol === "https:" && to.protocol === "http:") {
    throw new Error(`${from.host} redirected from https to unencrypted http`);
  }
  return to;
}

function refusal({ host, status, headers }: HttpResponse): Error {
  if (headers["cf-mitigated"] === "challenge") return new ChallengeError(host);
  if (status < 500 && status !== TOO_MANY_REQUESTS && !PASSING_STATUSES.includes(status)) {
    return new StatusError(host, status);
  }
  const waitMs = retryAfterMs(headers);
  const message = describeStatus(host, status);
  return status === TOO_MANY_REQUESTS || waitMs > 0 ? new ThrottledError(message, waitMs) : new TransientError(message);
}

/** Retry-After is a number of seconds or a date, which is by the server's clock. */
function retryAfterMs({ "retry-after": retryAfter = "", date = "" }: IncomingHttpHeaders): number {
  if (/^\d+(\.\d+)?$/.test(retryAfter)) return Number(retryAfter) * 1000;
  return Math.max(0, Date.parse(retryAfter) - (Date.parse(date) || Date.now())) || 0;
}

async function exchange({ url, authorization, headers, json, silenceMs, signal }: HttpRequest): Promise<HttpResponse> {
  const outgoing = (url.protocol === "https:" ? https : http).request(url, {
    method: json ? "POST" : "GET",
    signal,
    headers: {
      "user-agent": USER_AGENT,
      "accept-encoding": "identity",
      ...(authorization && { authorization }),
      ...(json && { "content-type": "application/json" }),
      ...headers,
    },
  });
  const close = (): void => void outgoing.destroy();
  const watch = <T>(arrival: Promise<T>): Promise<T> => withIdleTimeout(arrival, url.host, silenceMs, close);
  const incoming = await watch(
    new Promise<IncomingMessage>((resolve, reject) => {
      outgoing.on("response", resolve).on("error", reject);
      outgoing.end(json && JSON.stringify(json));
    }),
  );
  // An answer that nobody reads must not keep the process alive. While one is being read, `watch`'s timer does.
  incoming.socket?.unref();
  return {
    host: url.host,
    status: incoming.statusCode ?? 0,
    headers: incoming.headers,
    body: chunksOf(incoming, watch),
    close,
  };
}

/** Only the wait for a chunk is timed, so that a slow reader is not taken for a silent server. */
async function* chunksOf(
  incoming: IncomingMessage,
  watch: <T>(arrival: Promise<T>) => Promise<T>,
): AsyncGenerator<Uint8Array> {
  const chunks = incoming[Symbol.asyncIterator]();
  try {
    for (let next = await watch(chunks.next()); !next.done; next = await watch(chunks.next())) yield next.value;
  } finally {
    incoming.destroy();
  }
}

function withIdleTimeout<T>(arrival: Promise<T>, host: string, silenceMs: number, close: () => void): Promise<T> {
  return new Promise((resolve, reject) => {
    const timer = setTimeout(() => {
      reject(new TransientError(`${host} sent nothing for ${silenceMs / 1000} s`));
      close();
    }, silenceMs);
    arrival.then(resolve, (error) => reject(connectionError(host, error))).finally(() => clearTimeout(timer));
  });
}
