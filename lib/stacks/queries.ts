import { CfnNamedQuery, CfnWorkGroup } from "aws-cdk-lib/aws-athena";
import { Construct } from "constructs";
import { tablesWorkGroup } from "../lake/aws/deployment.ts";
import { SAVED } from "../lake/objects.ts";
import { ANALYSES } from "../sql/index.ts";
import type { Configuration } from "./props.ts";
import type { Stores } from "./storage.ts";

const GIB = 2 ** 30;
/** CloudFormation would save them all at once, and Athena throttles those calls at a few a second. */
const SAVED_AT_ONCE = 4;

/** The Athena workgroup, named after the lake, with every analysis as a saved query, and one that makes tables. */
export class Queries extends Construct {
  constructor(scope: Construct, id: string, { name, scanLimitGiB, removalPolicy }: Configuration, storage: Stores) {
    super(scope, id);
    const workGroupOf = (id: string, name: string, description: string, outputLocation: string): CfnWorkGroup =>
      new CfnWorkGroup(this, id, {
        name,
        description,
        // A workgroup that has ever run a query cannot be deleted without it.
        recursiveDeleteOption: true,
        workGroupConfiguration: {
          enforceWorkGroupConfiguration: true,
          bytesScannedCutoffPerQuery: scanLimitGiB * GIB,
          engineVersion: { selectedEngineVersion: "Athena engine version 3" },
          resultConfiguration: {
            outputLocation,
            encryptionConfiguration: storage.key
              ? { encryptionOption: "SSE_KMS", kmsKey: storage.key.keyArn }
              : { encryptionOption: "SSE_S3" },
          },
        },
      });
    const { results, trusted } = storage.buckets;
    const workGroup = workGroupOf("WorkGroup", name, `Queries of the lake ${name}.`, `${results.s3UrlForObject()}/`);
    // It holds the queries that users save. It cannot move to the data's stack, which would find its name taken.
    workGroup.applyRemovalPolicy(removalPolicy);
    // Athena puts a new table among its workgroup's results, so this one's results are kept with the lake's data.
    workGroupOf(
      "TablesWorkGroup",
      tablesWorkGroup(name),
      `CREATE TABLE AS in the lake ${name}.`,
      trusted.s3UrlForObject(SAVED),
    );
    const saved: CfnNamedQuery[] = [];
    for (const analysis of ANALYSES) {
      const query = new CfnNamedQuery(this, analysis.name, {
        name: analysis.name,
        description: analysis.description,
        queryString: analysis.sql,
        database: storage.catalog.databaseName,
        workGroup: name,
      });
      query.node.addDependency(saved.at(-SAVED_AT_ONCE) ?? workGroup);
      saved.push(query);
    }
  }
}
