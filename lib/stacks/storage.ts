import { Aws, Duration, RemovalPolicy } from "aws-cdk-lib";
import { BlockPublicAccess, Bucket, BucketEncryption, type CfnBucket, type LifecycleRule } from "aws-cdk-lib/aws-s3";
import { Construct } from "constructs";
import { bucketName } from "../lake/aws/deployment.ts";
import type { Zone } from "../lake/objects.ts";
import { RETRY_DAYS, SCRATCH } from "../pipeline/scratch.ts";
import { Catalog } from "./catalog.ts";
import { exceptFrom } from "./exceptions.ts";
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

export type BucketPurpose = "landing" | Zone | "results";

/** Everything that holds state. It outlives `cdk destroy` unless the lake is told otherwise. */
export class Storage extends Construct {
  readonly buckets: Readonly<Record<BucketPurpose, Bucket>>;
  readonly catalog: Catalog;

  constructor(
    scope: Construct,
    id: string,
    private readonly configuration: Configuration,
  ) {
    super(scope, id);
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
    // The bucket's own `eventBridgeEnabled` would deploy a Python function to do the same.
    (this.buckets.landing.node.defaultChild as CfnBucket).notificationConfiguration = {
      eventBridgeConfiguration: { eventBridgeEnabled: true },
    };
    this.catalog = new Catalog(this, "Catalog", { configuration, buckets: this.buckets });
  }

  private bucket(purpose: BucketPurpose, ...rules: LifecycleRule[]): Bucket {
    const { name, removalPolicy } = this.configuration;
    const bucket = new Bucket(this, purpose, {
      bucketName: bucketName(name, purpose, Aws.ACCOUNT_ID, Aws.REGION),
      blockPublicAccess: BlockPublicAccess.BLOCK_ALL,
      encryption: BucketEncryption.S3_MANAGED,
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
