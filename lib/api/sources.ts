import { readManifest } from "../lake/manifest.ts";
import type { Call } from "./calls.ts";
import type { Source } from "./types.ts";

export async function sources({ lake }: Call): Promise<{ sources: Source[] }> {
  const manifest = await readManifest(lake.buckets);
  const changes = new Map(manifest.uploads.map(({ key, changedAt }) => [key, new Date(changedAt).toISOString()]));
  return {
    sources: manifest.sources.map(({ name, kind, table, rows, columns = null, run, uploadKey }) => ({
      source: name,
      kind,
      ...(table && { table: table.name }),
      rows: rows.kept,
      columns,
      versions: [{ run, current: true, rows: rows.kept, uploadedAt: changes.get(uploadKey) ?? null }],
    })),
  };
}
