import { Annotations, Stack } from "aws-cdk-lib";
import type { IKey } from "aws-cdk-lib/aws-kms";
import { Bucket, CfnBucket, type IBucket } from "aws-cdk-lib/aws-s3";
import type { Construct } from "constructs";
import { ARCHIVES, type BucketFacts, type BucketPurpose, problemWithBucket } from "../lake/aws/bucket-needs.ts";
import { keptFolders } from "../pipeline/tables.ts";
import { refuse } from "./props.ts";

/** The child that the CDK gives a bucket with notifications. At deploy it replaces those of the template. */
const NOTIFICATIONS = "Notifications";

/** Takes a bucket that the user brings. One that the app defines is checked here, and every one when it is deployed. */
export function givenBucket(scope: Construct, purpose: BucketPurpose, given: IBucket | string, key?: IKey): IBucket {
  if (typeof given === "string") return Bucket.fromBucketName(scope, purpose, given);
  const resource = given.node.defaultChild;
  if (!CfnBucket.isCfnBucket(resource)) return given;
  const problem = problemWithBucket(purpose, factsOf(resource), keptFolders(purpose));
  if (problem) refuse("buckets", `The ${purpose} bucket ${given.node.path} ${problem}`);
  if (key && given.encryptionKey?.keyArn !== key.keyArn) {
    const message = `The ${purpose} bucket ${given.node.path} keeps its own encryption, which is not by encryptionKey.`;
    Annotations.of(scope).addWarningV2(`songlake:${purpose}-encryption`, message);
  }
  if (purpose === "landing") notifyEventBridge(given);
  return given;
}

/** The bucket's own `eventBridgeEnabled` would deploy a Python function to do the same, unless it has one already. */
export function notifyEventBridge(bucket: IBucket): void {
  if (bucket.node.tryFindChild(NOTIFICATIONS)) {
    bucket.enableEventBridgeNotification();
    return;
  }
  const resource = bucket.node.defaultChild as CfnBucket;
  resource.notificationConfiguration = {
    ...resource.notificationConfiguration,
    eventBridgeConfiguration: { eventBridgeEnabled: true },
  };
}

function factsOf(resource: CfnBucket): BucketFacts {
  const resolved = <T>(value: unknown): T | undefined => Stack.of(resource).resolve(value);
  const { status } = resolved<CfnBucket.VersioningConfigurationProperty>(resource.versioningConfiguration) ?? {};
  const { rules = [] } = resolved<{ rules: CfnBucket.RuleProperty[] }>(resource.lifecycleConfiguration) ?? {};
  const archives = (moves: unknown = []): boolean =>
    (moves as { storageClass: string }[]).some(({ storageClass }) => ARCHIVES.includes(storageClass));
  return {
    isVersioned: status === "Enabled",
    notifiesEventBridge: true,
    losses: rules
      .filter((rule) => rule.status === "Enabled" && !rule.tagFilters && typeof (rule.prefix ?? "") === "string")
      .map((rule) => ({
        prefix: rule.prefix ?? "",
        current: Boolean(rule.expirationInDays ?? rule.expirationDate) || archives(rule.transitions),
        old: rule.noncurrentVersionExpiration !== undefined || archives(rule.noncurrentVersionTransitions),
      })),
  };
}
