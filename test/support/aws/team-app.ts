import { type App, RemovalPolicy, Stack } from "aws-cdk-lib";
import { Vpc } from "aws-cdk-lib/aws-ec2";
import { AccountRootPrincipal, Role } from "aws-cdk-lib/aws-iam";
import { Key } from "aws-cdk-lib/aws-kms";
import { Bucket } from "aws-cdk-lib/aws-s3";
import type { Songlake } from "../../../lib/index.ts";

/** A lake with every prop, in an account that has a network, a key, some buckets and two roles of its own. */
export function addTeamLake(app: App, Lake: typeof Songlake) {
  const team = new Stack(app, "team");
  const encryptionKey = new Key(team, "Key");
  const bucket = (purpose: string) =>
    new Bucket(team, purpose, { bucketName: `team-${purpose}`, versioned: true, encryptionKey });
  const lake = new Lake(app, "Music", {
    name: "music",
    vpc: new Vpc(team, "Vpc", { maxAzs: 2, natGateways: 1, restrictDefaultSecurityGroup: false }),
    encryptionKey,
    buckets: { landing: bucket("landing"), cleaned: bucket("cleaned"), models: bucket("models") },
    api: true,
    dashboard: true,
    studies: ["genre", "similar", "words"],
    studySettings: { genre: { folds: 3 } },
    strict: true,
    keepDays: 1,
    concurrency: 4,
    alarmEmail: "someone@example.com",
    removalPolicy: RemovalPolicy.RETAIN,
    workerMemoryMiB: 2048,
    trainingCpus: 4,
    trainingMemoryGiB: 8,
    scanLimitGiB: 1,
    logRetentionDays: 7,
  });
  const role = (roleName: string) => new Role(team, roleName, { roleName, assumedBy: new AccountRootPrincipal() });
  lake.grantQuery(role("analyst"));
  lake.grantUpload(role("uploader"));
  return lake;
}
