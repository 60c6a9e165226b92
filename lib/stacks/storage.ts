import { Aws, Duration, RemovalPolicy, Stack } from "aws-cdk-lib";
import { type IKey, Key } from "aws-cdk-lib/aws-kms";
import { BlockPublicAccess, Bucket, BucketEncryption, type IBucket, type LifecycleRule } from "aws-cdk-lib/aws-s3";
import { Construct } from "constructs";
import { BUCKET_PURPOSES, type BucketPurpose } from "../lake/aws/bucket-needs.ts";
import { bucketName } from "../lake/aws/deployment.ts";
import { RETRY_DAYS, SCRATCH } from "../pipeline/scratch.ts";
import { Catalog } from "./catalog.ts";
import { exceptFrom } from "./exceptions.ts";
import { givenBucket, notifyEventBridge } from "./given-buckets.ts";
import type { Configuration } from "./props.ts";

/** What was deleted or overwritten in a zone, by Songlake or by a slip, can be brought back for this long. */
const DELETED_OBJECT_DAYS = 3;
const QUERY_RESULT_DAYS = 7;
/**
 * A result's key starts with its query's id, or with "Unsaved/" in the console. A rule cannot leave a prefix out, and
 * one for the whole bucket would empty the tables that CREATE TABLE AS in the console puts under "tables/".
 */
const RESULT_PREFIXES = [..."0123456789abcdef", "Unsaved/"];
const UNFINISHED_UPLOAD_DAYS = 3;

/** The lake's state, as what computes refers to it. */
export interface Stores {
  buckets: Readonly<Record<BucketPurpose, IBucket>>;
  catalog: Catalog;
  /** The lake's own key. */
  key?: IKey;
  /** That one, and those of the buckets that the user brought. */
  keyArns: string[];
}

/** Everything that holds state. It outlives `cdk destroy` unless the lake is told otherwise. */
export class Storage extends Construct {
  readonly buckets: Stores["buckets"];
  readonly catalog: Catalog;
  private readonly key?: IKey;

  constructor(
    scope: Construct,
    id: string,
    private readonly configuration: Configuration,
  ) {
    super(scope, id);
    const { encryptionKey } = configuration;
    this.key = typeof encryptionKey === "string" ? Key.fromKeyArn(this, "Key", encryptionKey) : encryptionKey;
    const deleted = {
      noncurrentVersionExpiration: Duration.days(DELETED_OBJECT_DAYS),
      expiredObjectDeleteMarker: true,
    };
    this.buckets = {
      // No rule expires its versions: after a rollback or a refused upload, the one in the tables is not the newest.
      landing: this.bucket("landing", { expiredObjectDeleteMarker: true }),
      cleaned: this.bucket("cleaned", deleted, {
        prefix: SCRATCH,
        expiration: Duration.days(RETRY_DAYS),
        noncurrentVersionExpiration: Duration.days(1),
      }),
      trusted: this.bucket("trusted", deleted),
      models: this.bucket("models", deleted),
      results: this.bucket(
        "results",
        ...RESULT_PREFIXES.map((prefix) => ({ prefix, expiration: Duration.days(QUERY_RESULT_DAYS) })),
      ),
    };
    if (!configuration.buckets.landing) notifyEventBridge(this.buckets.landing);
    this.catalog = new Catalog(this, "Catalog", { configuration, buckets: this.buckets });
  }

  /** Another stack spells the buckets' names out, since an export that it imports could never be changed or dropped. */
  storesFor(scope: Construct): Stores {
    const { catalog, key, configuration } = this;
    const buckets = { ...this.buckets };
    const [own, other] = [Stack.of(this), Stack.of(scope)];
    if (own !== other) other.addStackDependency(own);
    for (const purpose of BUCKET_PURPOSES.filter((purpose) => own !== other && !configuration.buckets[purpose])) {
      // The first releases import these, and this stack is updated before the one that does.
      own.exportValue(buckets[purpose].bucketName);
      own.exportValue(buckets[purpose].bucketArn);
      buckets[purpose] = Bucket.fromBucketName(scope, `${purpose}-bucket`, this.nameOf(purpose));
    }
    const keys = [key, ...Object.values(buckets).map((bucket) => bucket.encryptionKey)];
    return { buckets, catalog, key, keyArns: [...new Set(keys.flatMap((each) => each?.keyArn ?? []))] };
  }

  private nameOf(purpose: BucketPurpose): string {
    return bucketName(this.configuration.name, purpose, Aws.ACCOUNT_ID, Aws.REGION);
  }

  private bucket(purpose: BucketPurpose, ...rules: LifecycleRule[]): IBucket {
    const { removalPolicy, buckets } = this.configuration;
    if (buckets[purpose]) return givenBucket(this, purpose, buckets[purpose], this.key);
    const bucket = new Bucket(this, purpose, {
      bucketName: this.nameOf(purpose),
      blockPublicAccess: BlockPublicAccess.BLOCK_ALL,
      ...(this.key
        ? // Without a bucket key, each ranged read would be a call to KMS.
          { encryption: BucketEncryption.KMS, encryptionKey: this.key, bucketKeyEnabled: true }
        : { encryption: BucketEncryption.S3_MANAGED }),
      enforceSSL: true,
      versioned: purpose !== "results",
      lifecycleRules: [{ abortIncompleteMultipartUploadAfter: Duration.days(UNFINISHED_UPLOAD_DAYS) }, ...rules],
      removalPolicy,
      autoDeleteObjects: removalPolicy === RemovalPolicy.DESTROY,
    });
    // A bucket that is kept keeps its rule about TLS.
    bucket.policy?.applyRemovalPolicy(removalPolicy);
    exceptFrom(bucket, {
      S1: "The bucket is private, and access logs would add a bucket that grows with every ranged read.",
    });
    return bucket;
  }
}
