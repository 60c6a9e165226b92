import { execFileSync } from "node:child_process";
import { type Environment, RemovalPolicy, Token } from "aws-cdk-lib";
import type { IVpc } from "aws-cdk-lib/aws-ec2";
import type { IKey } from "aws-cdk-lib/aws-kms";
import { RetentionDays } from "aws-cdk-lib/aws-logs";
import type { IBucket } from "aws-cdk-lib/aws-s3";
import { Construct } from "constructs";
import * as z from "zod";
import { UsageError } from "../errors.ts";
import { BUCKET_PURPOSES, type BucketPurpose } from "../lake/aws/bucket-needs.ts";
import { DEFAULT_SETTINGS, MOST_KEEP_DAYS } from "../lake/lake.ts";
import { TRAINING_TASK } from "../pipeline/resources.ts";
import { unknownStudy } from "../studies/index.ts";
import { built } from "./bundles.ts";

export interface SonglakeProps {
  /**
   * The prefix of every resource's name, so that two lakes can share an account: up to 24 lower-case letters, digits
   * and hyphens.
   * @default "songlake"
   */
  readonly name?: string;
  /**
   * The studies to train after an upload that names none.
   * @default all
   */
  readonly studies?: readonly string[];
  /** Settings per study, as for `songlake train --set`. */
  readonly studySettings?: Readonly<Record<string, Readonly<Record<string, string | number | boolean>>>>;
  /**
   * Whether a run fails, and publishes nothing, where a quality check would warn.
   * @default false
   */
  readonly strict?: boolean;
  /**
   * For how many days a replaced version of a source stays, for `songlake rollback`.
   * @default 7
   */
  readonly keepDays?: number;
  /**
   * How many ranges of one upload are worked on at once, up to 40. The default fits a new account's ten Lambda slots.
   * @default 8
   */
  readonly concurrency?: number;
  /** Where to send alarms. The address first gets a message with a link to confirm. */
  readonly alarmEmail?: string;
  /**
   * `DESTROY` makes `cdk destroy` delete the buckets, everything in them, and the catalog.
   * @default RemovalPolicy.RETAIN
   */
  readonly removalPolicy?: RemovalPolicy;
  /**
   * The memory of the functions that read rows. A new account may be limited to 3,008.
   * @default 1,769 to 3,008, by step
   */
  readonly workerMemoryMiB?: number;
  /**
   * The training task's vCPUs: 1, 2, 4, 8 or 16. A new account may be limited to 6.
   * @default 2
   */
  readonly trainingCpus?: number;
  /**
   * The training task's memory, in a size that Fargate offers for its vCPUs.
   * @default 4 for each vCPU
   */
  readonly trainingMemoryGiB?: number;
  /**
   * Athena cancels a query that scans more than this.
   * @default 100
   */
  readonly scanLimitGiB?: number;
  /** @default RetentionDays.ONE_MONTH */
  readonly logRetentionDays?: RetentionDays;
  /**
   * A network for the training task, which then runs in its private subnets with no public address. They need a way
   * out to HTTPS.
   * @default a small network of the lake's own, with public subnets
   */
  readonly vpc?: IVpc | { readonly vpcId: string; readonly subnetIds: readonly string[] };
  /**
   * A symmetric key, or its ARN, for the buckets, Athena's results, the logs, the executions, the queue and the topic.
   * @default the services' own encryption
   */
  readonly encryptionKey?: IKey | string;
  /**
   * Buckets that exist, or their names, in place of any of the lake's own. Each serves one purpose and nothing else.
   * Those of an earlier lake bring its data.
   */
  readonly buckets?: Readonly<Partial<Record<BucketPurpose, IBucket | string>>>;
  /**
   * Whether to answer search, trend, similar and predict at a function URL, for callers whom IAM lets in.
   * @default false
   */
  readonly api?: boolean;
  /**
   * Whether to make a CloudWatch dashboard of the lake's metrics.
   * @default false
   */
  readonly dashboard?: boolean;
  /**
   * The account and region of the stacks, when the lake makes its own.
   * @default those of the credentials that deploy it
   */
  readonly env?: Environment;
}

/** Lambda allows 4 KB for all of a function's variables. */
const LONGEST_SETTINGS = 2500;
const MIB_PER_GIB = 1024;

/** Per number of vCPUs, the memory that Fargate offers, in GiB. */
const FARGATE_MEMORY: Record<number, { least: number; most: number; step: number }> = {
  1: { least: 2, most: 8, step: 1 },
  2: { least: 4, most: 16, step: 1 },
  4: { least: 8, most: 30, step: 1 },
  8: { least: 16, most: 60, step: 4 },
  16: { least: 32, most: 120, step: 8 },
};

const KEY_ARN = /^arn:[\w-]+:kms:[\w-]+:\d{12}:key\/[\w-]+$/;

function constructWith<T>(member: string): z.ZodType<T> {
  return z.custom<T>((value) => Construct.isConstruct(value) && member in value);
}

const Props = z.strictObject({
  name: z
    .string()
    .max(24)
    .regex(/^[a-z][a-z0-9]*(-[a-z0-9]+)*$/, "Use lower-case letters, digits and single hyphens, from a letter on")
    .refine((name) => !name.endsWith("-data"), 'A name that ends in "-data" is that of a data stack')
    .default("songlake"),
  studies: z.array(z.string()).optional(),
  studySettings: z
    .record(z.string(), z.record(z.string(), z.union([z.string(), z.number(), z.boolean()]).transform(String)))
    .refine((settings) => JSON.stringify(settings).length <= LONGEST_SETTINGS, "Too long for Lambda's environment")
    .default({}),
  strict: z.boolean().default(DEFAULT_SETTINGS.strict),
  keepDays: z.int().min(0).max(MOST_KEEP_DAYS).default(DEFAULT_SETTINGS.keepDays),
  concurrency: z.int().min(1).max(40).default(8),
  alarmEmail: z.email().optional(),
  removalPolicy: z
    .literal([RemovalPolicy.RETAIN, RemovalPolicy.DESTROY])
    .default(RemovalPolicy.RETAIN)
    // A first deploy that fails must leave nothing behind, or the next would find its names taken.
    .transform((policy) => (policy === RemovalPolicy.RETAIN ? RemovalPolicy.RETAIN_ON_UPDATE_OR_DELETE : policy)),
  workerMemoryMiB: z.int().min(1024).max(10_240).optional(),
  trainingCpus: z.literal(Object.keys(FARGATE_MEMORY).map(Number)).default(TRAINING_TASK.vCpus),
  trainingMemoryGiB: z.int().optional(),
  scanLimitGiB: z.int().min(1).default(100),
  logRetentionDays: z.enum(RetentionDays).default(RetentionDays.ONE_MONTH),
  vpc: z
    .union(
      [constructWith<IVpc>("vpcId"), z.strictObject({ vpcId: z.string(), subnetIds: z.array(z.string()).min(1) })],
      'Give a VPC, or its ids as in {"vpcId": "vpc-1", "subnetIds": ["subnet-1"]}',
    )
    .optional(),
  encryptionKey: z
    .union([constructWith<IKey>("keyArn"), z.string()], "Give a key or its ARN")
    .refine((key) => typeof key !== "string" || Token.isUnresolved(key) || KEY_ARN.test(key), "Give the key's own ARN")
    .refine(
      (key) => typeof key === "string" || !("aliasName" in key),
      "Give the key itself: IAM grants nothing on an alias",
    )
    .optional(),
  buckets: z
    .partialRecord(
      z.enum(BUCKET_PURPOSES),
      z.union([constructWith<IBucket>("bucketName"), z.string().min(3)], "Give a bucket or its name").optional(),
    )
    .refine((buckets) => {
      const names = Object.values(buckets).flatMap((bucket) =>
        typeof bucket === "object" ? bucket.bucketName : (bucket ?? []),
      );
      return new Set(names).size === names.length;
    }, "Each purpose needs a bucket of its own")
    .default({}),
  api: z.boolean().default(false),
  dashboard: z.boolean().default(false),
});

/** The props, checked and with their defaults. */
export type Configuration = z.output<typeof Props> & { trainingMemoryGiB: number };

export function configure({ env: _env, ...props }: SonglakeProps): Configuration {
  const parsed = Props.safeParse(props);
  if (!parsed.success) {
    const [{ path, message }] = parsed.error.issues;
    refuse(path.join(".") || "props", `${message}.`);
  }
  const { studies = [], studySettings, trainingCpus } = parsed.data;
  const defaultMemory = (trainingCpus * TRAINING_TASK.memoryMb) / TRAINING_TASK.vCpus / MIB_PER_GIB;
  const { trainingMemoryGiB = defaultMemory } = parsed.data;
  const problems = {
    studies: unknownStudy(studies),
    studySettings: problemWithSettings(studySettings),
    trainingMemoryGiB: problemWithMemory(trainingCpus, trainingMemoryGiB),
  };
  for (const [prop, problem] of Object.entries(problems)) if (problem) refuse(prop, problem);
  return { ...parsed.data, trainingMemoryGiB };
}

export function refuse(prop: string, problem: string): never {
  throw new UsageError(`Songlake cannot use its ${prop}. ${problem}`);
}

function problemWithMemory(cpus: number, memory: number): string | undefined {
  const { least, most, step } = FARGATE_MEMORY[cpus];
  if (memory >= least && memory <= most && memory % step === 0) return undefined;
  return `With ${cpus} vCPUs Fargate offers ${least} to ${most} GiB, in steps of ${step}.`;
}

/** Studies load asynchronously and a constructor cannot wait, so another process asks them. */
function problemWithSettings(settings: Record<string, Record<string, string>>): string | undefined {
  if (Object.keys(settings).length === 0) return undefined;
  const args = [built("check-settings.js"), JSON.stringify(settings)];
  return execFileSync(process.execPath, args, { encoding: "utf8" }) || undefined;
}
