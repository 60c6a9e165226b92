import { constants, createReadStream, createWriteStream, type Stats } from "node:fs";
import { access, chmod, chown, readlink, realpath, rename, stat, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { basename, dirname, isAbsolute, join, resolve } from "node:path";
import { pipeline } from "node:stream/promises";
import type { Body } from "../bytes.ts";
import { hasCode, InputError, messageOf } from "../errors.ts";
import { ifPresent, Staging } from "../lake/local/files.ts";

/** Where `/dev/stdout` and its like lead. Whoever has that file open would not see one that took its name. */
const DESCRIPTORS = /^\/(?:dev|proc\/.+)\/fd$/;
const NOT_ALLOWED = ["EACCES", "EPERM", "EROFS"];
const BAD_PATH = ["EISDIR", "ENOTDIR", "EEXIST", "ENOENT", "ELOOP", "ENAMETOOLONG"];
const NO_ROOM = ["ENOSPC", "EDQUOT", "EFBIG"];

/**
 * Writes the file that `--out` names, and returns its absolute path. It is written under another name and renamed when
 * it is whole, so a failure leaves any earlier one as it was. `failure` opens the error's message.
 */
export async function writeOutFile(out: string, body: Body, failure: string): Promise<string> {
  const path = resolve(out);
  try {
    const earlier = await ifPresent(stat(path));
    const target = earlier?.isFile() === false ? undefined : await followLinks(path);
    if (target === undefined) await writeFile(path, body);
    else if (earlier) await replace(target, earlier, body);
    else await new Staging(dirname(target)).write(body, target, rename);
  } catch (cause) {
    if (!hasCode(cause, ...NOT_ALLOWED, ...BAD_PATH, ...NO_ROOM, "ENXIO", "EPIPE")) throw cause;
    const why = hasCode(cause, "EISDIR") ? "it is a folder, and --out names a file." : messageOf(cause);
    throw new InputError(`${failure}: ${why}`, { cause });
  }
  return path;
}

/** The file that a path leads to, which need not exist yet, or undefined for an open descriptor. */
async function followLinks(path: string): Promise<string | undefined> {
  const folder = await ifPresent(realpath(dirname(path)));
  if (folder === undefined) return path;
  if (DESCRIPTORS.test(folder)) return undefined;
  const link = await readlink(path).catch(() => undefined);
  if (link === undefined) return join(folder, basename(path));
  // Not joined, which would cancel a ".." against a folder that is itself a link.
  return followLinks(isAbsolute(link) ? link : `${folder}/${link}`);
}

/** The new file gets the earlier one's permissions. Where it cannot take that one's name, it is copied into it. */
async function replace(target: string, { mode, uid, gid }: Stats, body: Body): Promise<void> {
  await access(target, constants.W_OK);
  const copy = (staged: string): Promise<void> => pipeline(createReadStream(staged), createWriteStream(target));
  if (!(await isAllowed(access(dirname(target), constants.W_OK)))) {
    return new Staging(tmpdir()).write(body, target, copy);
  }
  await new Staging(dirname(target)).write(body, target, async (staged) => {
    await isAllowed(chown(staged, uid, gid));
    await isAllowed(chmod(staged, mode));
    if (!(await isAllowed(rename(staged, target)))) await copy(staged);
  });
}

/** A file that is mounted into a container is busy, and some file systems have no owners. */
async function isAllowed(operation: Promise<void>): Promise<boolean> {
  try {
    await operation;
    return true;
  } catch (error) {
    if (hasCode(error, ...NOT_ALLOWED, "EBUSY", "EINVAL", "ENOTSUP", "ENOSYS")) return false;
    throw error;
  }
}
