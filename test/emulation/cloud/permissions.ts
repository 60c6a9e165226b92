import { operationOf } from "../../support/aws/loopback.ts";
import type { Permission } from "../../support/aws/resources.ts";
import type { Call } from "./gateway.ts";

const SCOPE = "us-east-1:123456789012";

/** What IAM would ask of the caller, by AWS's Service Authorization Reference. A call that is not known throws. */
export function permissionsFor(call: Call, workGroup: string): Permission[] {
  if (call.service === "s3") return s3Permissions(call);
  const action = `${call.service}:${operationOf(call)}`;
  const input = JSON.parse(call.body.toString());
  switch (call.service) {
    case "athena":
      return [{ action, resource: `arn:aws:athena:${SCOPE}:workgroup/${input.WorkGroup ?? workGroup}` }];
    case "states":
      return [{ action, resource: input.executionArn ?? input.stateMachineArn }];
    case "glue": {
      const database = input.DatabaseName ?? input.Name;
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
