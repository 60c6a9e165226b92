import { Aws } from "aws-cdk-lib";
import type { Node } from "constructs";
import { UsageError } from "../errors.ts";
import { BUCKET_PURPOSES } from "../lake/aws/bucket-needs.ts";
import { bucketName } from "../lake/aws/deployment.ts";
import type { SonglakeProps } from "./props.ts";

const list = (text: string): string[] => (text === "none" ? [] : text.split(",").map((name) => name.trim()));

const bucketsOfLake = (lake: string): Record<string, string> =>
  Object.fromEntries(
    BUCKET_PURPOSES.map((purpose) => [purpose, bucketName(lake, purpose, Aws.ACCOUNT_ID, Aws.REGION)]),
  );

/** How to read each prop from the text of `-c NAME=VALUE`. In cdk.json a value may have its own type already. */
const READERS: Record<Exclude<keyof SonglakeProps, "env">, (text: string) => unknown> = {
  name: String,
  studies: list,
  studySettings: JSON.parse,
  strict: JSON.parse,
  keepDays: Number,
  concurrency: Number,
  alarmEmail: String,
  removalPolicy: String,
  workerMemoryMiB: Number,
  trainingCpus: Number,
  trainingMemoryGiB: Number,
  scanLimitGiB: Number,
  logRetentionDays: Number,
  vpc: JSON.parse,
  encryptionKey: String,
  buckets: (text) => (/^[a-z][a-z0-9-]*$/.test(text) ? bucketsOfLake(text) : JSON.parse(text)),
  api: JSON.parse,
  dashboard: JSON.parse,
};

/** The props that the CDK's context gives. The construct checks them. */
export function propsFromContext(node: Node): SonglakeProps {
  const entries = Object.entries(READERS).map(([prop, read]) => {
    const value = node.tryGetContext(prop);
    try {
      return [prop, typeof value === "string" ? read(value) : value];
    } catch (cause) {
      throw new UsageError(`Songlake cannot use its ${prop}. It is not JSON: ${value}`, { cause });
    }
  });
  return Object.fromEntries(entries);
}
