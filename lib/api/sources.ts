import { RULES_REVISION } from "../datasets/revision.ts";
import { type PublishedSource, readManifest } from "../lake/manifest.ts";
import { expiryOf } from "../lake/versions.ts";
import type { Call } from "./calls.ts";
import type { Source, SourceVersion } from "./types.ts";

export async function sources({ lake }: Call): Promise<{ sources: Source[] }> {
  const [manifest, settings] = await Promise.all([readManifest(lake.buckets), lake.settings()]);
  return {
    sources: manifest.sources.map((current) => {
      const { name, kind, table, rows, columns = null, rules = 0 } = current;
      const earlier = manifest.earlier
        .filter(({ source }) => source.name === name)
        .map(({ source, retiredAt }) => ({
          ...versionOf(source, false),
          keptUntil: new Date(expiryOf(retiredAt, settings)).toISOString(),
        }));
      return {
        source: name,
        kind,
        ...(table && { table: table.name }),
        rows: rows.kept,
        columns,
        outdated: rules < RULES_REVISION,
        versions: [versionOf(current, true), ...earlier],
      };
    }),
  };
}

function versionOf({ run, rows, uploadedAt }: PublishedSource, current: boolean): SourceVersion {
  return {
    run,
    current,
    rows: rows.kept,
    uploadedAt: uploadedAt === undefined ? null : new Date(uploadedAt).toISOString(),
  };
}
