import { EventBridgeClient, PutEventsCommand } from "@aws-sdk/client-eventbridge";
import { nextFit } from "../../next-fit.ts";
import type { AnnouncedRun } from "../lake.ts";
import { CLIENT_SETTINGS, explaining } from "./clients.ts";
import type { Deployment } from "./deployment.ts";
import { metricsLine } from "./metrics.ts";

const SOURCE = "songlake";
/** A call takes ten entries, and 256 KB in all. */
const MOST_ENTRIES = 10;
const MOST_BYTES = 240_000;
/** What a run can have any amount of, emptied. */
const SHORTENED = { columns: [], warnings: [], reasons: {}, nulled: {}, studyNotes: {}, truncated: true };

/** Tells the account's default event bus of runs, and CloudWatch of those that have ended. */
export class Events {
  private readonly client = explaining(new EventBridgeClient(CLIENT_SETTINGS));

  constructor(private readonly deployment: Pick<Deployment, "workGroup" | "stateMachine">) {}

  async announce(DetailType: string, runs: readonly AnnouncedRun[]): Promise<void> {
    // The workgroup has the lake's name.
    const { workGroup: lake, stateMachine } = this.deployment;
    const all = runs.map((run) => detailOf({ lake, ...run }));
    for (const details of nextFit(all, Buffer.byteLength, { bytes: MOST_BYTES, items: MOST_ENTRIES })) {
      const Entries = details.map((Detail) => ({ Source: SOURCE, DetailType, Detail, Resources: [stateMachine] }));
      const answer = await this.client.send(new PutEventsCommand({ Entries }));
      const refused = answer.Entries?.find(({ ErrorCode }) => ErrorCode);
      if (refused)
        throw new Error(`EventBridge refused "${DetailType}": ${refused.ErrorCode}: ${refused.ErrorMessage}`);
    }
    if (DetailType === "Run finished") for (const run of runs) process.stdout.write(`${metricsLine(lake, run)}\n`);
  }
}

function detailOf(run: object): string {
  const whole = JSON.stringify(run);
  return Buffer.byteLength(whole) <= MOST_BYTES ? whole : JSON.stringify({ ...run, ...SHORTENED });
}
