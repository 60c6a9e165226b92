import { CreateDatabaseCommand, CreateTableCommand, GlueClient } from "@aws-sdk/client-glue";
import { PutBucketNotificationConfigurationCommand, PutBucketVersioningCommand, S3Client } from "@aws-sdk/client-s3";
import { ofType, type Resource } from "../../support/aws/resources.ts";
import type { Athena } from "./athena.ts";

/** What was deployed, with every reference resolved as CloudFormation resolved it. */
export async function deployedResources(motoUrl: string): Promise<Resource[]> {
  return (await fetch(`${motoUrl}/_resources`)).json();
}

/** moto's CloudFormation passes over these resources and properties, so they are made here from the templates. */
export async function createWhatMotoSkips(resources: Resource[], endpoint: string, athena: Athena) {
  const s3 = new S3Client({ endpoint, forcePathStyle: true });
  for (const { name: Bucket, properties } of ofType(resources, "S3::Bucket")) {
    const { VersioningConfiguration, NotificationConfiguration } = properties;
    if (VersioningConfiguration) await s3.send(new PutBucketVersioningCommand({ Bucket, VersioningConfiguration }));
    if (NotificationConfiguration?.EventBridgeConfiguration?.EventBridgeEnabled) {
      const toEventBridge = { Bucket, NotificationConfiguration: { EventBridgeConfiguration: {} } };
      await s3.send(new PutBucketNotificationConfigurationCommand(toEventBridge));
    }
  }
  const glue = new GlueClient({ endpoint });
  for (const { properties } of ofType(resources, "Glue::Database"))
    await glue.send(new CreateDatabaseCommand(properties));
  for (const { properties } of ofType(resources, "Glue::Table")) await glue.send(new CreateTableCommand(properties));
  for (const { properties } of ofType(resources, "Athena::WorkGroup"))
    athena.workGroups.set(properties.Name, properties.WorkGroupConfiguration.ResultConfiguration.OutputLocation);
}
