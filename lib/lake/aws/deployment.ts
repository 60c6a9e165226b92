import type { LakeSettings } from "../lake.ts";

/** What a deployed lake is made of. The stacks give it to the handlers as variables and to the CLI as outputs. */
const DEPLOYMENT_FIELDS = {
  landing: { variable: "SONGLAKE_LANDING_BUCKET", output: "SonglakeLandingBucket" },
  cleaned: { variable: "SONGLAKE_CLEANED_BUCKET", output: "SonglakeCleanedBucket" },
  trusted: { variable: "SONGLAKE_TRUSTED_BUCKET", output: "SonglakeTrustedBucket" },
  models: { variable: "SONGLAKE_MODELS_BUCKET", output: "SonglakeModelsBucket" },
  database: { variable: "SONGLAKE_DATABASE", output: "SonglakeDatabase" },
  workGroup: { variable: "SONGLAKE_WORKGROUP", output: "SonglakeWorkGroup" },
  stateMachine: { variable: "SONGLAKE_STATE_MACHINE", output: "SonglakeStateMachine" },
  settings: { variable: "SONGLAKE_SETTINGS", output: "SonglakeSettings" },
} as const;

type Field = keyof typeof DEPLOYMENT_FIELDS;
type Spelling = keyof (typeof DEPLOYMENT_FIELDS)[Field];

/** Names, but for `stateMachine`, which is an ARN, and `settings`, which is `LakeSettings` as JSON. */
export type Deployment = Record<Field, string>;

const FIELDS = Object.keys(DEPLOYMENT_FIELDS) as Field[];

export function spellDeployment(deployment: Deployment, spelling: Spelling): Record<string, string> {
  return Object.fromEntries(FIELDS.map((field) => [DEPLOYMENT_FIELDS[field][spelling], deployment[field]]));
}

export function readDeployment(
  values: Record<string, string | undefined>,
  spelling: Spelling,
  whenMissing: (name: string) => Error,
): Deployment {
  const entries = FIELDS.map((field) => {
    const name = DEPLOYMENT_FIELDS[field][spelling];
    if (!values[name]) throw whenMissing(name);
    return [field, values[name]];
  });
  return Object.fromEntries(entries);
}

/** A stack of the first release names none of the later settings, and behaves as these say. */
export function settingsOf(deployment: Deployment): LakeSettings {
  return { strict: false, keepDays: 0, deployedRules: 0, ...JSON.parse(deployment.settings) };
}

/** The account and region make the name unique, and let the CLI tell where a lake is when it looks in the wrong place. */
export function bucketName(lake: string, purpose: string, account: string, region: string): string {
  return `${lake}-${purpose}-${account}-${region}`;
}

/** The workgroup that runs CREATE TABLE AS. No lake's name has an underscore, so this is no other lake's workgroup. */
export function tablesWorkGroup(workGroup: string): string {
  return `${workGroup}_tables`;
}
