import { Stack } from "aws-cdk-lib";
import { type IRole, PolicyStatement } from "aws-cdk-lib/aws-iam";
import type { Deployment } from "../lake/aws/deployment.ts";
import { OWN_TABLES } from "../lake/manifest.ts";
import { TABLES } from "../pipeline/tables.ts";
import { type Access, foldersOf, type Place } from "./access.ts";
import { exceptFrom } from "./exceptions.ts";
import type { Storage } from "./storage.ts";

type Statement = [actions: string[], resources: string[]];

const READ_CATALOG = [
  "glue:GetDatabase",
  "glue:GetTable",
  "glue:GetPartition",
  "glue:GetPartitions",
  "glue:BatchGetPartition",
];
/** Glue checks a batch against the action for one partition as well. */
const WRITE_PARTITIONS = ["Create", "Update", "Delete"].flatMap((verb) => [
  `glue:${verb}Partition`,
  `glue:Batch${verb}Partition`,
]);
const RUN_QUERIES = [
  "StartQueryExecution",
  "GetQueryExecution",
  "GetQueryResults",
  "StopQueryExecution",
  "GetWorkGroup",
];

/** Turns an entry of `ACCESS` into a policy. */
export function grantAccess(role: IRole, access: Access, storage: Storage, deployment: Deployment): void {
  const statements = [
    ...onObjects(access, storage),
    ...onLanding(access, storage),
    ...onExecutions(access, deployment),
    ...(access.catalog
      ? [[["glue:GetPartitions", ...WRITE_PARTITIONS], storage.catalog.arns] satisfies Statement]
      : []),
    ...onOwnTables(access, storage),
    ...(access.sql ? forQueries(Stack.of(role), storage, deployment) : []),
  ];
  for (const [actions, resources] of statements) {
    if (resources.length > 0) role.addToPrincipalPolicy(new PolicyStatement({ actions, resources }));
  }
  exceptFrom(role, {
    IAM5: "No action is a wildcard. A resource's stands for the keys under a prefix, or the lake's tables or executions.",
  });
}

function onObjects({ read = [], write = [], delete: deleted = [] }: Access, { buckets }: Storage): Statement[] {
  const arns = (places: Place[]): string[] =>
    places.map(({ zone, path }) => buckets[zone].arnForObjects(path.endsWith("/") ? `${path}*` : path));
  const listed = new Set([...read, ...deleted].map(({ zone }) => buckets[zone]));
  return [
    [["s3:GetObject"], arns(read)],
    [["s3:PutObject", "s3:AbortMultipartUpload"], arns(write)],
    [["s3:DeleteObject"], arns(deleted)],
    // With no condition on the prefix: a reader who may not list the bucket is told 403 for a missing key, not 404.
    [["s3:ListBucket"], [...listed].map(({ bucketArn }) => bucketArn)],
  ];
}

function onOwnTables({ ownTables }: Access, { catalog }: Storage): Statement[] {
  const changing = ownTables === "change" ? ["glue:CreateTable", "glue:UpdateTable", "glue:DeleteTable"] : [];
  return ownTables ? [[["glue:GetTables", ...changing], catalog.arns]] : [];
}

function onLanding({ landing = [] }: Access, { buckets }: Storage): Statement[] {
  const [bucket, uploads] = [[buckets.landing.bucketArn], [buckets.landing.arnForObjects("*")]];
  const statements: Record<(typeof landing)[number], Statement[]> = {
    read: [
      [["s3:GetObject", "s3:GetObjectVersion"], uploads],
      [["s3:ListBucket", "s3:ListBucketVersions"], bucket],
    ],
    list: [[["s3:ListBucketVersions"], bucket]],
    delete: [[["s3:DeleteObjectVersion"], uploads]],
  };
  return landing.flatMap((verb) => statements[verb]);
}

function onExecutions({ executions = [] }: Access, { stateMachine }: Deployment): Statement[] {
  const statements: Record<(typeof executions)[number], Statement> = {
    start: [["states:StartExecution"], [stateMachine]],
    describe: [["states:DescribeExecution"], [`${stateMachine.replace(":stateMachine:", ":execution:")}:*`]],
  };
  return executions.map((verb) => statements[verb]);
}

/** Athena reads the catalog and the tables, and writes its results, with the permissions of its caller. */
function forQueries(stack: Stack, storage: Storage, { workGroup }: Deployment): Statement[] {
  const { results, cleaned, trusted, models } = storage.buckets;
  const arnOf = (resource: string): string => stack.formatArn({ service: "athena", resource });
  return [
    [RUN_QUERIES.map((action) => `athena:${action}`), [arnOf(`workgroup/${workGroup}`)]],
    [["athena:GetDataCatalog"], [arnOf("datacatalog/AwsDataCatalog")]],
    [READ_CATALOG, storage.catalog.arns],
    ...onObjects({ read: foldersOf(...TABLES, OWN_TABLES) }, storage),
    [["s3:GetBucketLocation"], [results, cleaned, trusted, models].map(({ bucketArn }) => bucketArn)],
    [["s3:ListBucket", "s3:ListBucketMultipartUploads"], [results.bucketArn]],
    [
      ["s3:GetObject", "s3:PutObject", "s3:AbortMultipartUpload", "s3:ListMultipartUploadParts"],
      [results.arnForObjects("*")],
    ],
  ];
}
