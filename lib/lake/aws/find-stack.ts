import { CloudFormationClient, DescribeStacksCommand, type Stack } from "@aws-sdk/client-cloudformation";
import { ListBucketsCommand } from "@aws-sdk/client-s3";
import { ConnectionError } from "../../errors.ts";
import { CLIENT_SETTINGS, explaining } from "./clients.ts";
import { bucketName, type Deployment, readDeployment } from "./deployment.ts";
import { isNamed } from "./errors.ts";
import { createS3Client } from "./s3.ts";

export async function findDeployment(name: string): Promise<Deployment> {
  const client = explaining(new CloudFormationClient(CLIENT_SETTINGS));
  const stack = await describe(client, name);
  if (!stack) throw new ConnectionError(await whereElse(name, await client.config.region()));
  const outputs = Object.fromEntries((stack.Outputs ?? []).map((output) => [output.OutputKey, output.OutputValue]));
  return readDeployment(outputs, "output", () => new ConnectionError(whyNoLake(name, stack)));
}

async function describe(client: CloudFormationClient, name: string): Promise<Stack | undefined> {
  try {
    return (await client.send(new DescribeStacksCommand({ StackName: name }))).Stacks?.[0];
  } catch (error) {
    // CloudFormation's word both for a stack that does not exist and for a name that none could have.
    if (isNamed(error, "ValidationError")) return undefined;
    throw error;
  }
}

async function whereElse(name: string, region: string): Promise<string> {
  const other = (await regionsOfLake(name)).find((candidate) => candidate !== region);
  return other
    ? `The lake "${name}" is in ${other}, not in ${region}: set AWS_REGION=${other}.`
    : `There is no stack "${name}" in ${region}: check the name, AWS_PROFILE and AWS_REGION, or deploy it with \`npx cdk deploy --all\`.`;
}

/** Buckets are the one thing that a single call lists for every region. A user who may not list them gets no hint. */
async function regionsOfLake(name: string): Promise<string[]> {
  const listing = await createS3Client()
    .send(new ListBucketsCommand({ Prefix: `${name}-landing-` }))
    .catch(() => undefined);
  return (listing?.Buckets ?? []).flatMap(({ Name = "" }) => {
    const [, account, region] = /-(\d{12})-([a-z-]+\d+)$/.exec(Name) ?? [];
    return Name === bucketName(name, "landing", account, region) ? [region] : [];
  });
}

function whyNoLake(name: string, { StackStatus = "CREATE_COMPLETE" }: Stack): string {
  if (!/^(CREATE|UPDATE|IMPORT)_COMPLETE$/.test(StackStatus)) {
    return `The stack "${name}" is not ready (${StackStatus}): let \`npx cdk deploy --all\` finish, or run it again.`;
  }
  return `The stack "${name}" does not run a lake: give --stack the name in the commands that the deploy printed.`;
}
