import { UsageError } from "../errors.ts";
import { MOST_KEEP_DAYS, type UserSettings } from "../lake/lake.ts";
import { updateManifest } from "../lake/manifest.ts";
import { loadStudy } from "../studies/index.ts";
import { parseSettings } from "../studies/settings.ts";
import { BOOLEAN, checkFields, objectOf, SETTING, wholeNumber } from "./arguments.ts";
import type { Call } from "./calls.ts";
import { chosenStudies, STUDIES } from "./run.ts";
import type { Settings, SettingsChanges } from "./types.ts";

export async function settings({ lake, laptop }: Call, changes: SettingsChanges): Promise<Settings> {
  checkFields("The changes", changes, {
    studies: STUDIES,
    studySettings: objectOf(objectOf(SETTING)),
    strict: BOOLEAN,
    keepDays: wholeNumber(0, MOST_KEEP_DAYS),
    reset: BOOLEAN,
  });
  if (Object.values(changes).some((change) => change !== undefined)) {
    if (!laptop) {
      throw new UsageError("A stack's settings are its props. Change them with cdk deploy, as in: -c keepDays=30");
    }
    await updateManifest(lake.buckets, async (manifest) => ({
      ...manifest,
      settings: await changed(changes.reset ? {} : (manifest.settings ?? {}), changes),
    }));
  }
  const { studies = null, studySettings, strict, keepDays } = await lake.settings();
  return { studies, studySettings, strict, keepDays };
}

async function changed(standing: Partial<UserSettings>, changes: SettingsChanges): Promise<Partial<UserSettings>> {
  const { studies, strict = standing.strict, keepDays = standing.keepDays } = changes;
  const studySettings = { ...standing.studySettings };
  for (const [name, given] of Object.entries(changes.studySettings ?? {})) {
    const study = await loadStudy(name);
    const entries = Object.entries({ ...studySettings[name], ...given }).filter(([, value]) => value !== "");
    studySettings[name] = Object.fromEntries(entries.map(([key, value]) => [key, String(value)]));
    parseSettings(study, studySettings[name]);
    if (entries.length === 0) delete studySettings[name];
  }
  // All of them is no list, so that it takes in the studies of later releases.
  const isAll = studies !== undefined && [studies].flat().join() === "all";
  return { studies: isAll ? undefined : (chosenStudies(studies) ?? standing.studies), studySettings, strict, keepDays };
}
