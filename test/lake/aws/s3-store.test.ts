import { describe, expect, it } from "vitest";
import { Arena } from "../../../lib/arena.ts";
import { createS3Client } from "../../../lib/lake/aws/s3.ts";
import { S3Store } from "../../../lib/lake/aws/s3-store.ts";
import { s3Error, scriptedAws } from "../../support/aws/scripted.ts";

const BYTES = Buffer.from("abcdef");
const store = () => new S3Store(createS3Client(), "bucket");

describe("a conditional write", () => {
  it("is refused by a 412", async () => {
    const requests = await scriptedAws(s3Error(412, "PreconditionFailed"));
    expect(await store().create("a.json", BYTES)).toBe(false);
    expect(requests[0].headers).toMatchObject({ "if-none-match": "*", "content-type": "application/json" });
  });

  it("asks again after a 409, since the other write may have failed", async () => {
    await scriptedAws(s3Error(409, "ConditionalRequestConflict"), {});
    expect(await store().create("a", BYTES)).toBe(true);
  });

  it("loses to the other write of a 409 if that one succeeded", async () => {
    const requests = await scriptedAws(s3Error(409, "ConditionalRequestConflict"), s3Error(412, "PreconditionFailed"));
    expect(await store().replace("a", BYTES, '"tag"')).toBe(false);
    expect(requests.map(({ headers }) => headers["if-match"])).toEqual(['"tag"', '"tag"']);
  });

  it("does not replace an object that has been deleted", async () => {
    await scriptedAws(s3Error(404, "NoSuchKey"));
    expect(await store().replace("a", BYTES, '"tag"')).toBe(false);
  });

  it("does not take a refusal of access for a lost race", async () => {
    await scriptedAws(s3Error(403, "AccessDenied"));
    await expect(store().create("a", BYTES)).rejects.toThrow("AccessDenied");
  });
});

describe("reading", () => {
  it("tells a missing key from a missing bucket and from a refusal", async () => {
    await scriptedAws(s3Error(404, "NoSuchKey"), s3Error(404, "NoSuchBucket"), s3Error(403, "AccessDenied"));
    expect(await store().get("a")).toBeUndefined();
    await expect(store().get("a")).rejects.toThrow("NoSuchBucket");
    await expect(store().get("a")).rejects.toThrow("AccessDenied");
  });

  it("fetches a body again that broke off", async () => {
    const headers = { "content-length": 6 };
    await scriptedAws({ headers, body: "abc", breaksOff: true }, { headers, body: "abcdef" });
    expect(await store().get("a")).toEqual(new Uint8Array(BYTES));
  });

  it("reads a slice into an arena, whole after a body that broke off", async () => {
    const headers = { "content-length": 6 };
    await scriptedAws({ headers }, { headers, body: "xyz", breaksOff: true }, { headers, body: "abcdef" });
    const arena = new Arena();
    const before = arena.take(1);
    const bytes = await (await store().open("a"))?.read(0, 6, arena);
    expect(String(bytes)).toBe("abcdef");
    expect(bytes?.buffer).toBe(before.buffer);
  });

  it("pins slices to the object that was opened, and asks for no byte past its end", async () => {
    const requests = await scriptedAws(
      { headers: { "content-length": 6, etag: '"one"' } },
      { status: 206, headers: { "content-length": 2 }, body: "ef" },
    );
    const source = await store().open("a");
    expect(await source?.read(4, 100)).toEqual(new Uint8Array(BYTES.subarray(4)));
    expect(await source?.read(6, 100)).toHaveLength(0);
    expect(requests).toHaveLength(2);
    expect(requests[1].headers).toMatchObject({ range: "bytes=4-5", "if-match": '"one"' });
  });
});

const listing = (keys: string[], next?: string) => ({
  body: `<ListBucketResult>${keys.map((key) => `<Contents><Key>${key}</Key><Size>1</Size></Contents>`).join("")}${
    next ? `<NextContinuationToken>${next}</NextContinuationToken>` : ""
  }</ListBucketResult>`,
});

it("lists every page, without the console's folder markers", async () => {
  await scriptedAws(listing(["t/", "t/a"], "more"), listing(["t/b"]));
  expect(await store().list("t/")).toEqual(["t/a", "t/b"]);
});

it("notices a deletion that failed inside a 200", async () => {
  const refusal = "<DeleteResult><Error><Key>t/a</Key><Message>Access Denied</Message></Error></DeleteResult>";
  await scriptedAws(listing(["t/a"]), { body: refusal });
  await expect(store().deleteFolder("t/")).rejects.toThrow("Cannot delete s3://bucket/t/a: Access Denied");
});
