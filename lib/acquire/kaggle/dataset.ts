import { z } from "zod";
import { InputError, messageOf, UsageError } from "../../errors.ts";
import type { RemoteFile } from "../download/download.ts";
import { hasStatus, NOT_SERVED } from "../http/errors.ts";
import { parseJson, requestText } from "../http/text.ts";
import { baseUrl, bearer, type Environment, timingFrom } from "../settings.ts";
import { type Credentials, findCredentials } from "./credentials.ts";

const HANDLE = /^kaggle:([\w-]+\/\w[\w.-]*)\/?$/i;
const GeneratedToken = z.object({ token: z.string() });

/** The current version of a dataset, which Kaggle serves as one zip. */
export async function kaggleDataset(argument: string, env: Environment, signal?: AbortSignal): Promise<RemoteFile> {
  const handle = HANDLE.exec(argument)?.[1];
  if (!handle) {
    throw new UsageError("Write a Kaggle dataset as kaggle:OWNER/DATASET, the two names that end its page's address.");
  }
  const api = new URL("api/v1/", baseUrl(env, "SONGLAKE_KAGGLE_URL"));
  const [ownerSlug, datasetSlug] = handle.split("/");
  const credentials = findCredentials(env);
  const login = credentials
    ? `Check the credentials in ${credentials.origin}.`
    : "No credentials were found: set KAGGLE_API_TOKEN, or log in with Kaggle's CLI.";
  return {
    label: `kaggle:${handle}`,
    url: new URL(`datasets/download/${handle}`, api),
    fallback: { url: methodUrl("datasets.DatasetApiService/DownloadDataset", api), json: { ownerSlug, datasetSlug } },
    authorization: credentials && (await authorizationOf(credentials, api, env, signal)),
    name: (): string => `${handle}.zip`,
    advice: new Map([
      [401, login],
      [403, `The dataset may be private or misspelt, or have terms to accept on its page. ${login}`],
      [404, "Kaggle has no such dataset, or none that you may see. Check its name."],
    ]),
  };
}

/** Kaggle's SDK now calls methods, on a host of their own. The older routes are tried first, since it still declares them. */
function methodUrl(method: string, api: URL): URL {
  return new URL(method, api.host === "www.kaggle.com" ? "https://api.kaggle.com/v1/" : api);
}

/** A renewed token is kept only in memory: the file belongs to Kaggle's CLI. */
async function authorizationOf(
  credentials: Credentials,
  api: URL,
  env: Environment,
  signal?: AbortSignal,
): Promise<string> {
  if ("authorization" in credentials) return credentials.authorization;
  const request = {
    url: new URL("access-tokens/generate", api),
    json: { refreshToken: credentials.refreshToken, apiVersion: "API_VERSION_V1", expirationDuration: "43200s" },
    silenceMs: timingFrom(env).silenceMs,
    signal,
  };
  try {
    const answer = await requestText(request).catch((error) => {
      if (!hasStatus(error, ...NOT_SERVED)) throw error;
      return requestText({ ...request, url: methodUrl("users.AccountService/GenerateAccessToken", api) });
    });
    const { data } = GeneratedToken.safeParse(parseJson(answer));
    if (!data) throw new Error(`${api.host} sent no token`);
    return bearer(data.token, "Kaggle's answer");
  } catch (error) {
    throw new InputError(
      `The login in ${credentials.origin} has expired and could not be renewed: ${messageOf(error)}.\n` +
        "Try again, or run `kaggle auth login`.",
    );
  }
}
