import { z } from "zod";
import { InputError, messageOf, UsageError } from "../../errors.ts";
import { ChallengeError, hasStatus, ThrottledError } from "../http/errors.ts";
import { rateLimit } from "../http/rate-limit.ts";
import { type RetryPolicy, withRetries } from "../http/retry.ts";
import { parseJson, requestText } from "../http/text.ts";
import { baseUrl, bearer, type Environment, timingFrom } from "../settings.ts";
import type { SongName } from "./match.ts";
import { readPage, type SongPage } from "./page.ts";

const TOKEN = "GENIUS_ACCESS_TOKEN";
const ATTEMPTS = 5;
const FASTEST_RATE = 5;

const SearchAnswer = z.object({
  response: z.object({ hits: z.array(z.object({ type: z.string(), result: z.unknown() })) }),
});

const SongResults = z.array(
  z.object({
    title: z.string(),
    url: z.url(),
    primary_artist: z.object({ name: z.string() }),
    lyrics_state: z.string().nullish(),
    instrumental: z.boolean().nullish(),
    stats: z.object({ pageviews: z.number().nullish() }).nullish(),
  }),
);

export interface Hit extends SongName {
  /** Of the song's page. */
  path: string;
  hasLyrics: boolean;
  views?: number;
}

/** Either method throws `Unanswered` for a request that failed by itself, and any other error to stop all asking. */
export interface Genius {
  /** `page` counts from 1. */
  search(query: string, page: number): Promise<Hit[]>;
  /** Null for a page that is gone. */
  page(path: string): Promise<SongPage | null>;
}

/** One request came to nothing, though others may not, and nor may this one on another day. */
export class Unanswered extends Error {
  override readonly name = "Unanswered";
}

/** Searches go to the API, with the token. The API has no lyrics, so pages come from the site, without it. */
export class GeniusClient implements Genius {
  private readonly api: URL;
  private readonly web: URL;
  private readonly authorization: string;
  private readonly silenceMs: number;
  private readonly policy: RetryPolicy;
  private readonly pace: () => Promise<void>;

  constructor(env: Environment, requestsPerSecond: number, notify: (message: string) => void, signal?: AbortSignal) {
    const token = env[TOKEN]?.trim();
    if (!token) throw new UsageError(`Set ${TOKEN} to a client access token from https://genius.com/api-clients.`);
    this.authorization = bearer(token, TOKEN);
    this.api = baseUrl(env, "SONGLAKE_GENIUS_API_URL");
    this.web = baseUrl(env, "SONGLAKE_GENIUS_WEB_URL");
    for (const { hostname } of [this.api, this.web]) requirePoliteRate(requestsPerSecond, hostname);
    const { silenceMs, backoffMs } = timingFrom(env);
    this.silenceMs = silenceMs;
    this.policy = { attempts: ATTEMPTS, backoffMs, notify, signal };
    this.pace = rateLimit(requestsPerSecond, signal);
  }

  async search(query: string, page: number): Promise<Hit[]> {
    const url = new URL(`search?${new URLSearchParams({ q: query, page: String(page) })}`, this.api);
    try {
      return this.hitsIn(await this.get(url, this.authorization));
    } catch (error) {
      if (hasStatus(error, 401) && error.host === this.api.host) {
        throw new InputError(`Genius refused the token in ${TOKEN}: ${error.message}. Check it, or make a new one.`);
      }
      throw explained(error);
    }
  }

  async page(path: string): Promise<SongPage | null> {
    // The dot keeps a path such as "//elsewhere" on this host.
    const url = new URL(`.${path}`, this.web);
    try {
      const page = readPage(await this.get(url));
      if (page === "challenge") throw new ChallengeError(url.host);
      if (page === "unknown layout") throw new Error(`the page ${path} has a layout that Songlake does not know`);
      return page;
    } catch (error) {
      if (hasStatus(error, 404, 410, 451)) return null;
      throw explained(error);
    }
  }

  private get(url: URL, authorization?: string): Promise<string> {
    const { silenceMs, pace, policy } = this;
    return withRetries(policy, () => requestText({ url, authorization, silenceMs, pace, signal: policy.signal }));
  }

  private hitsIn(text: string): Hit[] {
    const hits = SearchAnswer.safeParse(parseJson(text)).data?.response.hits;
    const songs = SongResults.safeParse(hits?.filter(({ type }) => type === "song").map(({ result }) => result)).data;
    if (!songs) {
      if (readPage(text) === "challenge") throw new ChallengeError(this.api.host);
      throw new Error(`${this.api.host} answered a search in a form that Songlake does not know`);
    }
    return songs.map(({ title, url, primary_artist, lyrics_state, instrumental, stats }) => ({
      title,
      artist: primary_artist.name,
      path: new URL(url).pathname,
      hasLyrics: (lyrics_state ?? "complete") === "complete" && !instrumental,
      views: stats?.pageviews ?? undefined,
    }));
  }
}

/** Only a stand-in for Genius may be asked faster. */
export function requirePoliteRate(requestsPerSecond: number, hostname: string): void {
  if (requestsPerSecond > FASTEST_RATE && /(^|\.)genius\.com\.?$/.test(hostname)) {
    throw new UsageError(`--rate is ${requestsPerSecond}, and Genius is asked at most ${FASTEST_RATE} times a second.`);
  }
}

function explained(error: unknown): Error {
  if (error instanceof ChallengeError || hasStatus(error, 401, 403)) {
    return new InputError(`Genius is blocking these requests: ${error.message}. Songlake does not get around a block.`);
  }
  if (error instanceof ThrottledError) {
    return new InputError(`Genius wants fewer requests: ${error.message}. Wait, then use a lower --rate.`);
  }
  return new Unanswered(messageOf(error));
}
