import {
  GetBucketEncryptionCommand,
  GetBucketLifecycleConfigurationCommand,
  GetBucketNotificationConfigurationCommand,
  GetBucketVersioningCommand,
} from "@aws-sdk/client-s3";
import { ARCHIVES, type BucketFacts } from "./bucket-needs.ts";
import { isNamed } from "./errors.ts";
import { createS3Client } from "./s3.ts";

/** With the KMS key that it encrypts with by default, if one is named. */
export async function describeBucket(Bucket: string): Promise<BucketFacts & { key?: string }> {
  const s3 = createS3Client();
  const unless = (name: string) => (error: unknown) => (isNamed(error, name) ? undefined : Promise.reject(error));
  const versioning = await s3.send(new GetBucketVersioningCommand({ Bucket }));
  const notifications = await s3.send(new GetBucketNotificationConfigurationCommand({ Bucket }));
  const lifecycle = await s3
    .send(new GetBucketLifecycleConfigurationCommand({ Bucket }))
    .catch(unless("NoSuchLifecycleConfiguration"));
  const encryption = await s3
    .send(new GetBucketEncryptionCommand({ Bucket }))
    .catch(unless("ServerSideEncryptionConfigurationNotFoundError"));
  const archives = (moves: { StorageClass?: string }[] = []): boolean =>
    moves.some(({ StorageClass = "" }) => ARCHIVES.includes(StorageClass));
  // Songlake tags nothing, so a rule for tagged objects passes over its own.
  const rules = (lifecycle?.Rules ?? []).filter(
    ({ Status, Filter }) => Status === "Enabled" && !Filter?.Tag && !Filter?.And?.Tags?.length,
  );
  return {
    isVersioned: versioning.Status === "Enabled",
    notifiesEventBridge: notifications.EventBridgeConfiguration !== undefined,
    losses: rules.map((rule) => ({
      prefix: rule.Filter?.Prefix ?? rule.Filter?.And?.Prefix ?? rule.Prefix ?? "",
      current: Boolean(rule.Expiration?.Days ?? rule.Expiration?.Date) || archives(rule.Transitions),
      old: rule.NoncurrentVersionExpiration !== undefined || archives(rule.NoncurrentVersionTransitions),
    })),
    key: encryption?.ServerSideEncryptionConfiguration?.Rules?.[0]?.ApplyServerSideEncryptionByDefault?.KMSMasterKeyID,
  };
}
