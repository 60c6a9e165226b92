import { operationOf } from "../../support/aws/loopback.ts";
import { allows, keyAllows, ofType, type Permission, type Resource, roleName } from "../../support/aws/resources.ts";
import type { Call } from "./gateway.ts";

const SCOPE = "us-east-1:123456789012";

const BUCKET_SETTINGS: Record<string, string> = {
  versioning: "GetBucketVersioning",
  notification: "GetBucketNotification",
  lifecycle: "GetLifecycleConfiguration",
  encryption: "GetEncryptionConfiguration",
};

/** What S3 and Step Functions ask of a KMS key in the name of a caller who does these. */
const KEY_USES: Record<string, string[]> = {
  "s3:GetObject": ["kms:Decrypt"],
  "s3:GetObjectVersion": ["kms:Decrypt"],
  "s3:PutObject": ["kms:GenerateDataKey", "kms:Decrypt"],
  "athena:StartQueryExecution": ["kms:GenerateDataKey"],
  "athena:GetQueryResults": ["kms:Decrypt"],
  "states:DescribeExecution": ["kms:Decrypt"],
};

/** Those of these calls that a role may not make. With a key, its policy must also leave the decision to IAM. */
export function refusedTo(role: string, calls: Call[], resources: Resource[], workGroup: string, keyArn?: string) {
  const needed = calls.flatMap((call) => permissionsFor(call, workGroup));
  const onKey = keyArn
    ? needed.flatMap(({ action }) => KEY_USES[action] ?? []).map((action) => ({ action, resource: keyArn }))
    : [];
  const root = { AWS: "arn:aws:iam::123456789012:root" };
  const refused = [
    ...[...needed, ...onKey].filter((permission) => !allows(resources, role, permission)),
    ...onKey.filter(({ action }) => !keyAllows(resources, root, action)),
  ];
  return [...new Set(refused.map(({ action, resource }) => `${action} on ${resource}`))];
}

/** Each function and the training task, with the name of its role. */
export function callersOf(resources: Resource[]) {
  const [task] = ofType(resources, "ECS::TaskDefinition");
  const functions = ofType(resources, "Lambda::Function").map(({ properties }) => [
    properties.FunctionName,
    properties.Role,
  ]);
  return [...functions, ["train", task.properties.TaskRoleArn]].map(([name, arn]) => ({ name, role: roleName(arn) }));
}

/** What IAM would ask of the caller, by AWS's Service Authorization Reference. A call that is not known throws. */
function permissionsFor(call: Call, workGroup: string): Permission[] {
  if (call.service === "s3") return s3Permissions(call);
  if (call.service === "cloudformation") {
    const { Action, StackName } = Object.fromEntries(new URLSearchParams(call.body.toString()));
    return [{ action: `cloudformation:${Action}`, resource: `arn:aws:cloudformation:${SCOPE}:stack/${StackName}/id` }];
  }
  const action = `${call.service}:${operationOf(call)}`;
  const input = JSON.parse(call.body.toString());
  switch (call.service) {
    case "athena":
      return [{ action, resource: `arn:aws:athena:${SCOPE}:workgroup/${input.WorkGroup ?? workGroup}` }];
    case "events":
      return [{ action, resource: `arn:aws:events:${SCOPE}:event-bus/default` }];
    case "states":
      return [{ action, resource: input.executionArn ?? input.stateMachineArn }];
    case "glue": {
      const database = input.DatabaseName ?? input.Name ?? input.DatabaseInput.Name;
      const table = input.DatabaseName && (input.TableName ?? input.TableInput?.Name ?? input.Name);
      const resources = ["catalog", `database/${database}`, ...(table ? [`table/${database}/${table}`] : [])];
      return resources.map((resource) => ({ action, resource: `arn:aws:glue:${SCOPE}:${resource}` }));
    }
    default:
      throw new Error(`The permissions of ${action} are not known.`);
  }
}

function s3Permissions({ method, url, headers, body }: Call): Permission[] {
  const [path, search] = url.split("?");
  const query = new URLSearchParams(search);
  const [bucket, ...names] = path.slice(1).split("/");
  const key = decodeURIComponent(names.join("/"));
  const onBucket = (action: string) => ({ action: `s3:${action}`, resource: `arn:aws:s3:::${bucket}` });
  const onObject = (action: string, name = key) => ({
    action: `s3:${action}`,
    resource: `arn:aws:s3:::${bucket}/${name}`,
  });
  const version = query.has("versionId") ? "Version" : "";

  if (key === "") {
    const setting = Object.keys(BUCKET_SETTINGS).find((name) => query.has(name));
    if (setting && method === "GET") return [onBucket(BUCKET_SETTINGS[setting])];
    if (query.has("versions")) return [onBucket("ListBucketVersions")];
    if (query.has("prefix")) return [onBucket("ListBucket")];
    if (!query.has("delete")) throw new Error(`The permissions of ${method} ${url} are not known.`);
    return [...body.toString().matchAll(/<Key>(.*?)<\/Key>/g)].map(([, name]) => onObject("DeleteObject", name));
  }
  switch (method) {
    case "GET":
    case "HEAD":
      // Any read may miss, and S3 tells a caller who may not list the bucket 403 instead of 404.
      return [onObject(`GetObject${version}`), ...(key.match(/^[0-9a-f]{64}\./) ? [] : [onBucket("ListBucket")])];
    case "DELETE":
      return [onObject(query.has("uploadId") ? "AbortMultipartUpload" : `DeleteObject${version}`)];
    default:
      return [
        onObject("PutObject"),
        ...(headers["if-match"] ? [onObject("GetObject")] : []),
        ...(query.has("uploads") ? [onObject("AbortMultipartUpload")] : []),
      ];
  }
}
