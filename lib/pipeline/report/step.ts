import { version } from "../../../package.json";
import { asBuffer } from "../../bytes.ts";
import type { Lake } from "../../lake/lake.ts";
import { digest } from "../../lake/manifest.ts";
import { readSnapshot, type Snapshot } from "../../lake/snapshot.ts";
import { Contents } from "../../report/contents.ts";
import { type Html, html } from "../../report/html.ts";
import { storedModel } from "../../studies/model-store.ts";
import { readSummaries, summarise } from "../summarise/step.ts";
import { TABLES } from "../tables.ts";

const REPORT_KEY = "report.html";

/** Stores the report on the lake as it is now in the models zone. */
export async function writeReport(lake: Lake): Promise<void> {
  if (await storedReport(lake)) return;
  // Training has changed the tables of the models since the analyses were last kept.
  await summarise(lake, TABLES);
  await lake.buckets.models.put(REPORT_KEY, Buffer.from(await renderReport(lake)));
}

/** The stored report, unless there is none or the lake has changed since. */
export async function storedReport({ buckets }: Lake): Promise<string | undefined> {
  const [bytes, snapshot] = await Promise.all([buckets.models.get(REPORT_KEY), readSnapshot(buckets)]);
  const page = bytes && asBuffer(bytes).toString();
  return page?.includes(stampOf(snapshot).markup) ? page : undefined;
}

/** The report on the lake as it is now. It writes nothing to the lake. */
export async function renderReport(lake: Lake): Promise<string> {
  const snapshot = await readSnapshot(lake.buckets);
  const { sources, uploads } = snapshot.manifest;
  const [summaries, models, { renderPage }] = await Promise.all([
    readSummaries(lake, TABLES, snapshot),
    Promise.all(Object.values(snapshot.models.current).map((model) => storedModel(lake.buckets, model.version))),
    import("../../report/page.ts"),
  ]);
  const changedAt = uploads.reduce((latest, upload) => Math.max(latest, upload.changedAt), 0);
  const contents = new Contents({ sources, summaries, cards: models.map(({ card }) => card), changedAt });
  return renderPage(contents, stampOf(snapshot));
}

function stampOf({ manifest, models }: Snapshot): Html {
  return html`<meta name="generator" content="Songlake ${version}, lake ${digest(manifest.sources, models.current)}">`;
}
