import * as fs from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { writeOutFile } from "../../lib/api/out-file.ts";
import { temporaryFolder } from "../support/folders.ts";

const write = (path: string) => writeOutFile(path, Buffer.from("new"), "It cannot be written");

function earlierFile() {
  const folder = temporaryFolder();
  const path = join(folder, "a.html");
  fs.writeFileSync(path, "old", { mode: 0o600 });
  return { folder, path };
}

it("leaves an earlier file whole, and nothing beside it, when the disk fills", async () => {
  const { folder, path } = earlierFile();
  async function* half() {
    yield Buffer.from("ne");
    throw Object.assign(new Error("write failed"), { code: "ENOSPC" });
  }
  await expect(writeOutFile(path, half(), "a.html")).rejects.toThrow("a.html: The disk is full");
  expect([fs.readdirSync(folder), fs.readFileSync(path, "utf8")]).toEqual([["a.html"], "old"]);
});

it("keeps an earlier file's permissions", async () => {
  const { path } = earlierFile();
  await write(path);
  expect([fs.statSync(path).mode & 0o777, fs.readFileSync(path, "utf8")]).toEqual([0o600, "new"]);
});

it.each(["a.html", "not-yet.html"])("writes through a link to %s", async (name) => {
  const { folder } = earlierFile();
  const link = join(folder, "link.html");
  fs.symlinkSync(name, link);
  expect(await write(link)).toBe(link);
  expect([fs.readlinkSync(link), fs.readFileSync(join(folder, name), "utf8")]).toEqual([name, "new"]);
});

it("writes into the open file that a descriptor names", async () => {
  const descriptor = fs.openSync(earlierFile().path, "r+");
  await write(`/dev/fd/${descriptor}`);
  expect(fs.readFileSync(descriptor, "utf8")).toBe("new");
  fs.closeSync(descriptor);
});
