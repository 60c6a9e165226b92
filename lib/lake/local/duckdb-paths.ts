import { hash } from "node:crypto";
import { lstatSync, readlinkSync, symlinkSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, sep } from "node:path";
import { hasCode, InputError, messageOf } from "../../errors.ts";

const WILDCARD = /[[*?]/g;

/**
 * Absolute paths as DuckDB's strings, which name those files and no others. DuckDB takes a path with a wildcard for a
 * pattern, and escaping is not enough: a backslash then parts folders, and a pattern that matches nothing is tried as a
 * name. Either can lead to another lake. So a folder with a wildcard in its path is read through a link.
 */
export function sqlPaths(paths: readonly string[]): string[] {
  const links = new Map<string, string>();
  return paths.map((path) => {
    const steps = path.split(sep);
    const depth = steps.findLastIndex((step) => step.search(WILDCARD) >= 0) + 1;
    const folder = steps.slice(0, depth).join(sep);
    const link = folder && (links.get(folder) ?? linkTo(folder));
    links.set(folder, link);
    return `'${(link + path.slice(folder.length)).replaceAll("'", "''").replace(WILDCARD, "[$&]")}'`;
  });
}

/** The same link every time, so that they do not pile up. */
function linkTo(folder: string): string {
  const user = process.getuid?.() ?? 0;
  const link = join(tmpdir(), `songlake-link-${hash("sha256", `${user} ${folder}`).slice(0, 32)}`);
  try {
    symlinkSync(folder, link, "junction");
  } catch (cause) {
    const found = hasCode(cause, "EEXIST") ? lstatSync(link) : undefined;
    if (!found?.isSymbolicLink() || found.uid !== user || join(readlinkSync(link), sep) !== join(folder, sep)) {
      throw new InputError(
        `${folder} has *, ? or [ in its path, so SQL reads it through a link, which cannot be made (${messageOf(cause)}).\n` +
          "Rename the folder, or set TMPDIR to one that you can write to.",
        { cause },
      );
    }
  }
  return link;
}
