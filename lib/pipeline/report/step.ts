import { version } from "../../../package.json";
import { asBuffer } from "../../bytes.ts";
import { messageOf } from "../../errors.ts";
import type { Lake } from "../../lake/lake.ts";
import type { PublishedSource } from "../../lake/manifest.ts";
import type { Buckets } from "../../lake/objects.ts";
import { readSnapshot, type Snapshot, stateOf } from "../../lake/snapshot.ts";
import { Contents } from "../../report/contents.ts";
import { type Html, html } from "../../report/html.ts";
import { loadStudyReports } from "../../studies/index.ts";
import { refuseRemovedRows, storedModel } from "../../studies/model-store.ts";
import { runStage } from "../jobs/stages.ts";
import { sourcesNamed } from "../source-names.ts";
import { keptSummaries, limitedSummaries, readSummaries, type Summary } from "../summarise/step.ts";
import { TABLES } from "../tables.ts";
import { jobTask } from "../task.ts";

const REPORT_KEY = "report.html";

export const task = jobTask(reportStep);

async function reportStep(lake: Lake, id: string): Promise<void> {
  await runStage(lake, id, "report", async (_job, lake) => {
    try {
      await writeReport(lake);
    } catch (cause) {
      throw new Error(`The report was not written: ${messageOf(cause)}`, { cause });
    }
    return undefined;
  });
}

/** Brings the stored report up to date from the results that Summarise kept. It runs no query. */
async function writeReport(lake: Pick<Lake, "buckets">): Promise<void> {
  if (await storedReport(lake)) return;
  const snapshot = await readSnapshot(lake.buckets);
  const summaries = await keptSummaries(lake, TABLES, snapshot);
  // Another job has changed a table since Summarise. It gets the lease after this one, and its report covers both.
  if (!summaries) return;
  await lake.buckets.models.put(
    REPORT_KEY,
    Buffer.from(await render(await contentsOf(lake.buckets, snapshot, summaries), snapshot)),
  );
}

/** The stored report, unless there is none, it is cut or the lake has changed since. */
export async function storedReport({ buckets }: Pick<Lake, "buckets">): Promise<string | undefined> {
  const [bytes, snapshot] = await Promise.all([buckets.models.get(REPORT_KEY), readSnapshot(buckets)]);
  const page = bytes && asBuffer(bytes).toString();
  return page?.includes(stampOf(snapshot).markup) && page.trimEnd().endsWith("</html>") ? page : undefined;
}

/** The report on the lake as it is now. It runs the analyses whose results are not kept, and writes nothing. */
export async function renderReport(lake: Lake): Promise<string> {
  const snapshot = await readSnapshot(lake.buckets);
  return render(await readContents(lake, snapshot), snapshot);
}

/** What a report on this state of the lake is made from. */
export async function readContents(lake: Lake, snapshot: Snapshot): Promise<Contents> {
  // It names the songs of a model, also from results that were kept.
  for (const { version } of snapshot.manifest.removals.length > 0 ? Object.values(snapshot.models.current) : []) {
    refuseRemovedRows(snapshot.manifest, (await storedModel(lake.buckets, version)).card);
  }
  return contentsOf(lake.buckets, snapshot, await readSummaries(lake, TABLES, snapshot));
}

/** The report on some of the sources. It runs every analysis, and writes nothing. */
export async function renderLimitedReport(lake: Lake, names: readonly string[]): Promise<string> {
  const snapshot = await readSnapshot(lake.buckets);
  const only = sourcesNamed(snapshot.manifest, names);
  const summaries = await limitedSummaries(lake, TABLES, snapshot, only);
  return render(await contentsOf(lake.buckets, snapshot, summaries, only), snapshot);
}

async function render(contents: Contents, snapshot: Snapshot): Promise<string> {
  // The charts' libraries are large, and a lake that has not changed needs none of them.
  return (await import("../../report/page.ts")).renderPage(contents, stampOf(snapshot));
}

async function contentsOf(
  buckets: Buckets,
  snapshot: Snapshot,
  summaries: Summary[],
  only?: PublishedSource[],
): Promise<Contents> {
  const { uploads } = snapshot.manifest;
  const sources = only ?? snapshot.manifest.sources;
  const current = only ? [] : Object.values(snapshot.models.current);
  const cards = await Promise.all(current.map(async ({ version }) => (await storedModel(buckets, version)).card));
  // A study speaks only of its model, so a lake without any is spared loading them.
  const studies = current.length > 0 ? await loadStudyReports(cards) : new Map();
  const changedAt = uploads.reduce((latest, upload) => Math.max(latest, upload.changedAt), 0);
  return new Contents({
    sources,
    summaries,
    cards,
    studies,
    changedAt,
    isLimited: only !== undefined,
  });
}

function stampOf(snapshot: Snapshot): Html {
  return html`<meta name="generator" content="Songlake ${version}, lake ${stateOf(snapshot)}">`;
}
