import * as z from "zod";
import { UsageError } from "../errors.ts";
import type { Study } from "./study.ts";

const LEAST_SAMPLE = 100;
const MOST_SAMPLE = 1_000_000;

export const SEED = wholeNumber(0, 2 ** 32 - 1)
  .default(1)
  .describe("Decides every random choice: the same seed gives the same model.");

export function wholeNumber(min: number, max: number): z.ZodType<number> {
  const error = `Expected a whole number from ${min} to ${max}`;
  const digits = z.string().trim().regex(/^\d+$/, { error }).transform(Number);
  return z.union([z.number(), digits], { error }).pipe(z.int({ error }).min(min, { error }).max(max, { error }));
}

/** The limit that keeps a study's time and memory the same on a lake of any size. */
export function sampleSetting(rows: number, description: string): z.ZodType<number> {
  return wholeNumber(LEAST_SAMPLE, MOST_SAMPLE).default(rows).describe(description);
}

/** Names split at semicolons if there is one, and otherwise at commas. */
export function namesIn(list: string): string[] {
  const names = list.split(list.includes(";") ? ";" : ",").map((name) => name.trim());
  return [...new Set(names)].filter((name) => name !== "");
}

/** Reads settings as `--set` spells them, and fills in the defaults. */
export function parseSettings<Settings>(
  study: Pick<Study<Settings>, "name" | "settings">,
  given: Record<string, string>,
): Settings {
  const unknown = Object.keys(given).find((key) => !Object.hasOwn(study.settings.shape, key));
  if (unknown !== undefined) {
    const known =
      Object.keys(study.settings.shape).length > 0 ? `Its settings are:\n${describeSettings(study)}` : "It has none.";
    throw new UsageError(`${study.name} has no setting "${unknown}". ${known}`);
  }
  const parsed = study.settings.safeParse(given);
  if (parsed.success) return parsed.data as Settings;
  const [{ path, message }] = parsed.error.issues;
  const key = String(path[0]);
  throw new UsageError(
    `${study.name}: ${key in given ? `${key}=${given[key]}` : "the settings"} cannot be used. ${message}`,
  );
}

function describeSettings(study: Pick<Study, "settings">): string {
  const entries = Object.entries(study.settings.shape);
  const width = Math.max(...entries.map(([key]) => key.length));
  return entries.map(([key, schema]) => `  ${key.padEnd(width)}  ${schema.description ?? ""}`.trimEnd()).join("\n");
}
