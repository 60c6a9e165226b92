import type { SettingsChanges } from "../../api/types.ts";
import { UsageError } from "../../errors.ts";
import type { Session } from "../session.ts";
import { print, printJson } from "../terminal.ts";

interface SettingsFlags extends Omit<SettingsChanges, "studySettings"> {
  set?: Record<string, string>;
}

export async function settings({ lake, json }: Session, flags: SettingsFlags): Promise<void> {
  const { studies, set, strict, keepDays, reset } = flags;
  const result = await lake.settings({ studies, studySettings: set && byStudy(set), strict, keepDays, reset });
  if (json) return printJson(result);
  const lines = [
    `studies: ${result.studies ? result.studies.join(", ") || "none" : "all that apply"}`,
    ...Object.entries(result.studySettings).flatMap(([study, own]) =>
      Object.entries(own).map(([key, value]) => `  ${study}.${key}=${value}`),
    ),
    `strict: ${result.strict ? "yes" : "no"}`,
    `days to keep a replaced version: ${result.keepDays}`,
  ];
  print(lines.join("\n"));
}

function byStudy(set: Record<string, string>): SettingsChanges["studySettings"] {
  const studies = new Map<string, Record<string, string>>();
  for (const [name, value] of Object.entries(set)) {
    const [, study, key] = /^([^.]+)\.(.+)$/.exec(name) ?? [];
    if (!study) throw new UsageError(`--set ${name}: name the study too, as in genre.${name}=${value}.`);
    studies.set(study, { ...studies.get(study), [key]: value });
  }
  return Object.fromEntries(studies);
}
