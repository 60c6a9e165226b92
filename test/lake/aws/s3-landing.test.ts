import { expect, it } from "vitest";
import { createS3Client } from "../../../lib/lake/aws/s3.ts";
import { S3Landing } from "../../../lib/lake/aws/s3-landing.ts";
import { fakeAws, scriptedAws } from "../../support/aws/scripted.ts";

const MIB = 2 ** 20;
const landing = () => new S3Landing(createS3Client(), "landing");

function multipartS3(onPart = () => {}) {
  return fakeAws(({ method, url }) => {
    if (method === "PUT") onPart();
    if (url.includes("?uploads")) return { body: "<Result><UploadId>u</UploadId></Result>" };
    if (method === "HEAD") return { headers: { "content-length": 7, etag: '"e-3"', "x-amz-meta-songlake-map": "a=b" } };
    return { headers: { etag: '"part"', "x-amz-version-id": "v1" }, body: method === "POST" ? "<Result/>" : "" };
  });
}

async function* mebibytes(count: number, failure?: Error) {
  for (let index = 0; index < count; index++) yield new Uint8Array(MIB);
  if (failure) throw failure;
}

it("streams a large body in parts, and describes the version that landed", async () => {
  const requests = await multipartS3();
  const upload = await landing().put("a b+é.csv", mebibytes(33), { "songlake-map": "a=b" });
  expect(upload).toEqual({
    key: "a b+é.csv",
    version: "v1",
    size: 7,
    etag: "e-3",
    metadata: { "songlake-map": "a=b" },
  });
  const parts = requests.filter(({ method }) => method === "PUT").map(({ body }) => body.length / MIB);
  expect(parts.sort()).toEqual([1, 16, 16]);
  expect(requests[0]).toMatchObject({
    url: "/landing/a%20b%2B%C3%A9.csv?uploads=",
    headers: { "x-amz-meta-songlake-map": "a=b" },
  });
});

it("lands nothing when the body fails", async () => {
  const requests = await multipartS3();
  await expect(landing().put("a.csv", mebibytes(34, new Error("The disk is gone.")), {})).rejects.toThrow(
    "disk is gone",
  );
  expect(requests.filter(({ method, url }) => method === "POST" && url.includes("uploadId"))).toEqual([]);
  expect(requests.at(-1)?.method).toBe("DELETE");
});

it("cuts off the parts on their way when its signal is aborted, and deletes those that were sent", async () => {
  const controller = new AbortController();
  const requests = await multipartS3(() => controller.abort());
  const put = landing().put("a.csv", mebibytes(17), {}, undefined, controller.signal);
  await expect(put).rejects.toMatchObject({ name: "AbortError" });
  expect(requests.filter(({ method, url }) => method === "POST" && url.includes("uploadId"))).toEqual([]);
  expect(requests.map(({ method }) => method)).toContain("DELETE");
});

it("says so when the bucket has stopped keeping versions", async () => {
  await scriptedAws({});
  await expect(landing().put("a.csv", mebibytes(0), {})).rejects.toThrow("landing does not keep versions");
});

it("lists a key's versions over several pages, and not those of longer keys", async () => {
  const page = (versions: string[][]) => {
    const [key, version] = versions[versions.length - 1];
    const items = versions.map(([name, id]) => `<Version><Key>${name}</Key><VersionId>${id}</VersionId></Version>`);
    const markers = `<NextKeyMarker>${key}</NextKeyMarker><NextVersionIdMarker>${version}</NextVersionIdMarker>`;
    return { body: `<Result><IsTruncated>true</IsTruncated>${markers}${items.join("")}</Result>` };
  };
  const requests = await scriptedAws(
    page([["a.csv", "new"]]),
    page([
      ["a.csv", "old"],
      ["a.csv.gz", "other"],
    ]),
  );
  expect(await landing().versions("a.csv")).toEqual(["new", "old"]);
  expect(requests[1].url).toContain("version-id-marker=new");
});

it("refuses options that S3 would not keep, before it sends anything", async () => {
  const requests = await multipartS3();
  const options = (bytes: number) => ({ "songlake-columns": "a".repeat(bytes - "songlake-columns".length) });
  await expect(landing().put("a.csv", mebibytes(0), options(2049))).rejects.toThrow(
    /^a.csv: its options take 2049 bytes/,
  );
  expect(requests).toEqual([]);
  await landing().put("a.csv", mebibytes(0), options(2048));
});

it("knows the same bytes again under a KMS key, which gives them another ETag", async () => {
  const head = (etag: string, crc: string) => ({
    headers: {
      etag,
      "content-length": 7,
      "x-amz-server-side-encryption-aws-kms-key-id": "k",
      "x-amz-checksum-crc64nvme": crc,
    },
  });
  await scriptedAws(head('"1"', "same"), head('"2"', "same"), head('"3"', "other"));
  const etagOf = async (version: string) => (await landing().head("a.csv", version))?.etag;
  const first = await etagOf("1");
  expect([await etagOf("2"), await etagOf("3")].map((etag) => etag === first)).toEqual([true, false]);
});
