import { App, RemovalPolicy } from "aws-cdk-lib";
import { UsageError } from "../lib/errors.ts";
import { propsFromContext } from "../lib/stacks/context.ts";
import { Songlake } from "../lib/stacks/songlake.ts";

const app = new App();
try {
  const props = propsFromContext(app.node);
  const { workGroupName: name } = new Songlake(app, "Songlake", props);
  // The CDK's own prompts say Songlake/Data and Songlake/Compute, whichever lake is meant.
  const chosen = props.name ? "" : " For another, add -c name=NAME.";
  const danger = props.removalPolicy === RemovalPolicy.DESTROY ? " Destroying it will delete its data." : "";
  console.error(`This is the lake "${name}": the stacks ${name}-data and ${name}.${danger}${chosen}`);
} catch (error) {
  if (!(error instanceof UsageError)) throw error;
  console.error(error.message);
  process.exit(2);
}
