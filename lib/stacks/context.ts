import type { Node } from "constructs";
import { UsageError } from "../errors.ts";
import type { SonglakeProps } from "./props.ts";

const list = (text: string): string[] => (text === "none" ? [] : text.split(",").map((name) => name.trim()));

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
