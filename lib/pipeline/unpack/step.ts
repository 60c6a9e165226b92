import type { Chunks } from "../../bytes.ts";
import { InputError } from "../../errors.ts";
import { createDocument, readDocument } from "../../lake/documents.ts";
import { writeHashed } from "../../lake/hashed.ts";
import type { Lake } from "../../lake/lake.ts";
import type { Upload } from "../../lake/landing.ts";
import { digest, readManifest } from "../../lake/manifest.ts";
import type { ObjectStore } from "../../lake/objects.ts";
import { shorten } from "../../text/shorten.ts";
import { markLoading } from "../claim-training/lease.ts";
import { type RunRecord, superseded } from "../jobs/job.ts";
import { isRunOf, type Load, loadsOf } from "../jobs/loads.ts";
import { runStage } from "../jobs/stages.ts";
import { fromMetadata } from "../options.ts";
import { isOutdated } from "../publish/precedence.ts";
import { blaming, orRefusal } from "../refusal.ts";
import { MAX_UPLOAD_BYTES } from "../resources.ts";
import type { TextLocation } from "../scratch.ts";
import { scratchKey, unpackedKey } from "../scratch.ts";
import { jobTask } from "../task.ts";
import { type Content, contentsOf } from "./contents.ts";

const LONGEST_MEMBER_NAME = 1024;

interface Text {
  text: TextLocation;
  /** Equal ids mean equal text. */
  contentId: string;
}

/** One source of an upload. */
export type UnpackedSource = { run: string; source: string; warnings?: string[] } & (Text | { error: string });

/** What Unpack leaves for Plan. An upload that is no archive has one member: itself. */
export interface Unpacked {
  members: UnpackedSource[];
}

export const task = jobTask(unpackStep);

async function unpackStep(lake: Lake, id: string): Promise<void> {
  await runStage(lake, id, "unpack", async (job, lake) => {
    if (job.loaded) return undefined;
    const manifest = await readManifest(lake.buckets);
    const due: Load[] = [];
    // An outdated upload's bytes and working files may be gone already.
    for (const load of loadsOf(job))
      if (!(await isOutdated(lake.landing, manifest, load.upload, job.rebuilds))) due.push(load);
    if (due.length > 0) await markLoading(lake.buckets, job);
    for (const load of due) await unpackOnce(lake, load);
    return (current) => {
      const isDue = (run: RunRecord): boolean => due.some((load) => isRunOf(load.id, run.id));
      current.runs = current.runs.map((run) => (run.outcome === "pending" && !isDue(run) ? superseded(run) : run));
      if (due.length === 0) current.loaded = true;
    };
  });
}

async function unpackOnce(lake: Lake, { id, upload }: Load): Promise<void> {
  if (await readDocument(lake.buckets.cleaned, unpackedKey(id))) return;
  const found = await orRefusal(() => unpack(lake, id, withinSizeLimit(upload)));
  const members = "error" in found ? [{ run: id, source: upload.key, ...found }] : found;
  await createDocument<Unpacked>(lake.buckets.cleaned, unpackedKey(id), { members });
}

function withinSizeLimit(upload: Upload): Upload {
  if (upload.size <= MAX_UPLOAD_BYTES) return upload;
  const gigabytes = Math.ceil(upload.size / 1e9);
  throw new InputError(`${upload.key}: ${gigabytes} GB is over the limit of ${MAX_UPLOAD_BYTES / 1e9} GB. Split it.`);
}

/** Makes each table in an upload a text that can be read in ranges. A bad one does not hold up the others. */
export async function unpack(
  lake: Pick<Lake, "landing" | "buckets">,
  load: string,
  upload: Upload,
): Promise<UnpackedSource[]> {
  const options = await blaming(upload.key, async () => fromMetadata(upload.metadata));
  const warnings: string[] = [];
  const sources: UnpackedSource[] = [];

  async function unpackTable({ convert }: Content, run: string): Promise<Text & { warnings: string[] }> {
    const table = await convert();
    const text = table.isPlain
      ? { text: { size: upload.size }, contentId: upload.etag }
      : await store(lake.buckets.cleaned, scratchKey(run, "text.csv"), table.open());
    return { ...text, warnings: table.warnings };
  }

  await blaming(upload.key, async () => {
    for await (const content of contentsOf(lake.landing.open(upload), { name: upload.key, options, warnings })) {
      const { member } = content;
      const run = member === undefined ? load : `${load}-${sources.length + 1}`;
      const source = member === undefined ? upload.key : `${upload.key}/${memberName(member)}`;
      sources.push({ run, source, ...(await orRefusal(() => blaming(source, () => unpackTable(content, run)))) });
    }
  });
  sources[0].warnings = [...warnings, ...(sources[0].warnings ?? [])];
  return sources;
}

/** A source's name is in every record and message about it. The hash keeps apart two that begin alike. */
function memberName(member: string): string {
  return member.length > LONGEST_MEMBER_NAME ? `${shorten(member)}${digest(member)}` : member;
}

async function store(objects: ObjectStore, key: string, chunks: Chunks): Promise<Text> {
  const { size, sha256 } = await writeHashed(chunks, (body) => objects.put(key, body));
  return { text: { key, size }, contentId: sha256 };
}
