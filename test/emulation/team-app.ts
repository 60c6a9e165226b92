import { App } from "aws-cdk-lib";
import { addTeamLake } from "../support/aws/team-app.ts";

// The built construct, as a user's app has it.
const { Songlake } = await import(new URL("../../dist/index.js", import.meta.url).href);
addTeamLake(new App(), Songlake);
