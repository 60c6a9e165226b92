import { mkdirSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { inspect } from "node:util";
import { describe, expect, it } from "vitest";
import { temporaryFolder } from "../../support/folders.ts";
import { failureOf, fetchAll } from "../support/downloads.ts";
import { serveKaggle } from "../support/kaggle.ts";

const ZIP = Buffer.from("PK: the bytes of an archive");
const KEY_FILE = JSON.stringify({ username: "ada", key: "key-secret" });
const BASIC = `Basic ${btoa("ada:key-secret")}`;
const BEARER = "Bearer token-secret";

type Files = Record<string, string | Buffer>;

/** An environment with a home folder of its own, for which "~" stands in a variable. */
function environment(origin: string, files: Files = {}, variables: Record<string, string> = {}) {
  const home = temporaryFolder();
  for (const [path, content] of Object.entries(files)) {
    mkdirSync(dirname(join(home, path)), { recursive: true });
    writeFileSync(join(home, path), content);
  }
  const expanded = Object.entries(variables).map(([name, value]) => [name, value.replace("~", home)]);
  return { HOME: home, USERPROFILE: home, SONGLAKE_KAGGLE_URL: origin, ...Object.fromEntries(expanded) };
}

function login(year: number, refreshToken = "refresh-secret"): Files {
  const expiration = `${year}-01-01T00:00:00.123456+00:00`;
  const content = { refresh_token: refreshToken, access_token: "token-secret", access_token_expiration: expiration };
  return { ".kaggle/credentials.json": JSON.stringify(content) };
}

it("downloads a public dataset without credentials", async () => {
  const { api } = await serveKaggle(ZIP);
  const result = await fetchAll("kaggle:ada/lyrics", environment(api.origin));
  expect(result).toMatchObject({ name: "ada/lyrics.zip", size: ZIP.length, text: String(ZIP) });
});

it("resumes with a fresh signature, and shows the storage host no credentials", async () => {
  const { api, storage } = await serveKaggle(ZIP, { accepts: BEARER, faults: [{ cutAfter: 9 }] });
  const env = environment(api.origin, {}, { KAGGLE_API_TOKEN: "token-secret" });
  const { text, notes } = await fetchAll("kaggle:ada/lyrics", env);
  expect(text).toBe(String(ZIP));
  expect(storage.requests.map(({ headers }) => headers.range)).toEqual([undefined, "bytes=9-"]);
  expect(JSON.stringify(storage.requests)).not.toContain("token-secret");
  expect(notes.join()).toMatch(/^[\d.:]+ broke the connection; trying again in [\d.]+ s.$/);
});

it("renews a login, downloads and resumes through the SDK's methods where the older routes are gone", async () => {
  const { api, storage } = await serveKaggle(ZIP, {
    accepts: "Bearer renewed-secret",
    faults: [{ cutAfter: 9 }],
    methods: true,
  });
  expect((await fetchAll("kaggle:ada/lyrics", environment(api.origin, login(2001)))).text).toBe(String(ZIP));
  expect(JSON.parse(api.requests[1].body).expirationDuration).toBe("43200s");
  expect(storage.requests.map(({ method, headers }) => [method, headers.range])).toEqual([
    ["GET", undefined],
    ["GET", "bytes=9-"],
  ]);
  expect(JSON.stringify(storage.requests)).not.toContain("renewed-secret");
});

describe("credentials", () => {
  it.each<[string, Files, Record<string, string>, string]>([
    ["KAGGLE_API_TOKEN", { ".kaggle/access_token": "other" }, { KAGGLE_API_TOKEN: "token-secret" }, BEARER],
    ["the file that KAGGLE_API_TOKEN names", { token: "token-secret\n" }, { KAGGLE_API_TOKEN: "~/token" }, BEARER],
    ["a Kaggle notebook", { token: "token-secret" }, { KAGGLE_API_V1_TOKEN: "~/token" }, BEARER],
    ["access_token", { ".kaggle/access_token": "token-secret\n", ".kaggle/kaggle.json": KEY_FILE }, {}, BEARER],
    ["PowerShell", { ".kaggle/access_token.txt": Buffer.from("\ufefftoken-secret\r\n", "utf16le") }, {}, BEARER],
    ["two variables", { ".kaggle/kaggle.json": "{" }, { KAGGLE_USERNAME: "ada", KAGGLE_KEY: "key-secret" }, BASIC],
    ["a variable and a file", { ".kaggle/kaggle.json": '{"username":"ada"}' }, { KAGGLE_KEY: "key-secret" }, BASIC],
    ["kaggle.json", { ".kaggle/kaggle.json": `\ufeff${KEY_FILE}`, ...login(2100) }, {}, BASIC],
    ["KAGGLE_CONFIG_DIR", { "own/kaggle.json": KEY_FILE }, { KAGGLE_CONFIG_DIR: "~/own" }, BASIC],
    ["~/.config", { ".config/kaggle/kaggle.json": KEY_FILE }, {}, BASIC],
    ["XDG_CONFIG_HOME", { "xdg/kaggle/kaggle.json": KEY_FILE }, { XDG_CONFIG_HOME: "~/xdg" }, BASIC],
    ["a login", { ...login(2100), ".kaggle/kaggle.json": '{"path":"downloads"}' }, {}, BEARER],
    ["an expired login", login(2020), {}, "Bearer renewed-secret"],
  ])("come from %s", async (_, files, variables, accepts) => {
    const { api } = await serveKaggle(ZIP, { accepts });
    expect((await fetchAll("kaggle:ada/lyrics", environment(api.origin, files, variables))).text).toBe(String(ZIP));
  });
});

describe("a failure", () => {
  it.each<[string, string, Files, RegExp]>([
    ["a bad key", "ada/lyrics", { ".kaggle/kaggle.json": KEY_FILE }, /401 .*\nCheck the credentials in .*kaggle.json/],
    ["a private dataset", "ada/lyrics", {}, /403 .*\nThe dataset may be private.*No credentials were found/],
    ["an unknown dataset", "ada/poems", {}, /^kaggle:ada\/poems: .*404 .*\nKaggle has no such dataset/],
    ["half a name", "lyrics", {}, /kaggle:OWNER\/DATASET/],
    ["a path for a name", "ada/..", {}, /kaggle:OWNER\/DATASET/],
    ["a damaged file", "ada/lyrics", { ".kaggle/kaggle.json": "key-secret" }, /kaggle.json is not the JSON/],
    ["a token on two lines", "ada/lyrics", { ".kaggle/access_token": "token\nsecret" }, /access_token has a space/],
    ["a revoked login", "ada/lyrics", login(2020, "revoked-secret"), /could not be renewed: .*401.*\n.*auth login/],
  ])("for %s is explained without a secret", async (_, handle, files, message) => {
    const { api } = await serveKaggle(ZIP, { accepts: BEARER });
    const error = await failureOf(fetchAll(`kaggle:${handle}`, environment(api.origin, files)));
    expect(error.message).toMatch(message);
    expect(inspect(error)).not.toMatch(/secret|Basic/);
  });
});
