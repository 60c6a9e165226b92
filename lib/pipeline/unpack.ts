import type { ByteSource, Chunks } from "../bytes.ts";
import { InputError } from "../errors.ts";
import { writeHashed } from "../lake/hashed.ts";
import type { Lake } from "../lake/lake.ts";
import type { Upload } from "../lake/landing.ts";
import { type ObjectStore, openRequired } from "../lake/objects.ts";
import { blaming } from "./blame.ts";
import { scratchKey } from "./scratch.ts";
import { contentsOf } from "./unpack/contents.ts";

export interface TextLocation {
  size: number;
  /** Its key in the cleaned zone. Without one, the text is the upload itself. */
  key?: string;
}

interface Text {
  text: TextLocation;
  /** Equal ids mean equal text. */
  contentId: string;
}

/** One source of an upload. */
export type Member = { run: string; source: string; warnings?: string[] } & (Text | { error: string });

type Stores = Pick<Lake, "landing" | "buckets">;

/** Makes each table in an upload a text that can be read in ranges. A bad member does not hold up the others. */
export async function unpack(lake: Stores, job: string, upload: Upload): Promise<Member[]> {
  const { contents, warnings } = await blaming(upload.key, () => contentsOf(lake.landing.open(upload)));
  const members: Member[] = [];
  for (const [index, { member, isPlain, open }] of contents.entries()) {
    const run = member === undefined ? job : `${job}-${index + 1}`;
    const source = member === undefined ? upload.key : `${upload.key}/${member}`;
    try {
      const text = isPlain
        ? { text: { size: upload.size }, contentId: upload.etag }
        : await blaming(source, () => store(lake.buckets.cleaned, scratchKey(run, "text.csv"), open()));
      members.push({ run, source, ...text, warnings: index === 0 ? warnings : [] });
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      members.push({ run, source, error: error.message });
    }
  }
  return members;
}

export async function openText(lake: Stores, upload: Upload, { key }: TextLocation): Promise<ByteSource> {
  return key === undefined ? lake.landing.open(upload) : openRequired(lake.buckets.cleaned, key);
}

async function store(objects: ObjectStore, key: string, chunks: Chunks): Promise<Text> {
  const { size, sha256 } = await writeHashed(chunks, (body) => objects.put(key, body));
  return { text: { key, size }, contentId: sha256 };
}
