import { Stack } from "aws-cdk-lib";
import { type IRole, PolicyStatement } from "aws-cdk-lib/aws-iam";
import type { IConstruct } from "constructs";
import type { Deployment } from "../lake/aws/deployment.ts";
import { OWN_TABLES } from "../lake/manifest.ts";
import { SAVED } from "../lake/objects.ts";
import { TABLES } from "../pipeline/tables.ts";
import { type Access, foldersOf, type Place, USER_ACCESS } from "./access.ts";
import { exceptFrom } from "./exceptions.ts";
import type { Stores } from "./storage.ts";

export type Statement = [actions: string[], resources: string[]];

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
const RESTORE_TABLES = ["glue:GetTable", "glue:CreateTable", "glue:CreateDatabase"];
const RUN_QUERIES = [
  "StartQueryExecution",
  "GetQueryExecution",
  "GetQueryResults",
  "StopQueryExecution",
  "GetWorkGroup",
];

/** What Athena's console and drivers ask for besides. */
const BROWSE_QUERIES = [
  "GetQueryResultsStream",
  "ListQueryExecutions",
  "BatchGetQueryExecution",
  "ListNamedQueries",
  "GetNamedQuery",
  "BatchGetNamedQuery",
];
const READ_BUCKET_SETTINGS = [
  "s3:GetBucketVersioning",
  "s3:GetBucketNotification",
  "s3:GetLifecycleConfiguration",
  "s3:GetEncryptionConfiguration",
];

/** Turns an entry of `ACCESS` into a policy. */
export function grantAccess(role: IRole, access: Access, storage: Stores, deployment: Deployment): void {
  for (const [actions, resources] of statementsOf(Stack.of(role), access, storage, deployment)) {
    role.addToPrincipalPolicy(new PolicyStatement({ actions, resources }));
  }
  exceptWildcards(role);
}

export function exceptWildcards(holder: IConstruct): void {
  exceptFrom(holder, {
    IAM5: "No action is a wildcard. A resource's stands for the keys under a prefix, or the lake's tables or executions.",
  });
}

/** For people and programs outside the lake. `stack` is the one with the compute. */
export function userStatements(
  stack: Stack,
  verb: keyof typeof USER_ACCESS,
  storage: Stores,
  deployment: Deployment,
): Statement[] {
  const statements = statementsOf(stack, USER_ACCESS[verb], storage, deployment);
  if (verb === "upload") return statements;
  const workGroup = stack.formatArn({ service: "athena", resource: `workgroup/${deployment.workGroup}` });
  return [
    ...statements,
    [BROWSE_QUERIES.map((action) => `athena:${action}`), [workGroup]],
    [["glue:GetDatabases", "glue:GetTables"], storage.catalog.arns],
    // By which --stack finds the lake.
    [
      ["cloudformation:DescribeStacks"],
      [stack.formatArn({ service: "cloudformation", resource: `stack/${stack.stackName}/*` })],
    ],
  ];
}

function statementsOf(stack: Stack, access: Access, storage: Stores, deployment: Deployment): Statement[] {
  const when = (wanted: unknown, ...statements: Statement[]): Statement[] => (wanted ? statements : []);
  const bucketArns = Object.values(storage.buckets).map(({ bucketArn }) => bucketArn);
  const statements: Statement[] = [
    ...onObjects(access, storage),
    ...onLanding(access, storage),
    ...onExecutions(access, deployment),
    ...when(access.catalog, [["glue:GetPartitions", ...WRITE_PARTITIONS, ...RESTORE_TABLES], storage.catalog.arns]),
    ...onOwnTables(access, storage),
    ...when(access.sql, ...forQueries(stack, storage, deployment)),
    ...when(access.events, [
      ["events:PutEvents"],
      [stack.formatArn({ service: "events", resource: "event-bus/default" })],
    ]),
    ...when(access.bucketSettings, [[...READ_BUCKET_SETTINGS, "s3:ListBucket"], bucketArns]),
    // An upload in parts needs both, and so does whoever starts a query.
    [["kms:Decrypt", "kms:GenerateDataKey"], storage.keyArns],
  ];
  return statements.filter(([, resources]) => resources.length > 0);
}

function onObjects({ read = [], write = [], delete: deleted = [] }: Access, { buckets }: Stores): Statement[] {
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

function onOwnTables({ ownTables }: Access, { catalog }: Stores): Statement[] {
  const changing = ownTables === "change" ? ["glue:CreateTable", "glue:UpdateTable", "glue:DeleteTable"] : [];
  return ownTables ? [[["glue:GetTables", ...changing], catalog.arns]] : [];
}

function onLanding({ landing = [] }: Access, { buckets }: Stores): Statement[] {
  const [bucket, uploads] = [[buckets.landing.bucketArn], [buckets.landing.arnForObjects("*")]];
  const statements: Record<(typeof landing)[number], Statement[]> = {
    read: [
      [["s3:GetObject", "s3:GetObjectVersion"], uploads],
      [["s3:ListBucket", "s3:ListBucketVersions"], bucket],
    ],
    list: [[["s3:ListBucketVersions"], bucket]],
    write: [[["s3:PutObject", "s3:AbortMultipartUpload"], uploads]],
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
function forQueries(stack: Stack, storage: Stores, { workGroup }: Deployment): Statement[] {
  const { results, cleaned, trusted, models } = storage.buckets;
  const arnOf = (resource: string): string => stack.formatArn({ service: "athena", resource });
  return [
    [RUN_QUERIES.map((action) => `athena:${action}`), [arnOf(`workgroup/${workGroup}`)]],
    [["athena:GetDataCatalog"], [arnOf("datacatalog/AwsDataCatalog")]],
    [READ_CATALOG, storage.catalog.arns],
    ...onObjects({ read: [...foldersOf(...TABLES, OWN_TABLES), { zone: "trusted", path: SAVED }] }, storage),
    [["s3:GetBucketLocation"], [results, cleaned, trusted, models].map(({ bucketArn }) => bucketArn)],
    [["s3:ListBucket", "s3:ListBucketMultipartUploads"], [results.bucketArn]],
    [
      ["s3:GetObject", "s3:PutObject", "s3:AbortMultipartUpload", "s3:ListMultipartUploadParts"],
      [results.arnForObjects("*")],
    ],
  ];
}
