import { asBuffer, type ByteSource, blocksOf, type Chunks } from "../../bytes.ts";
import { formatOf, SIGNATURE_BYTES } from "../../csv/formats.ts";
import { InputError } from "../../errors.ts";
import { decodeText } from "./decode.ts";

/** One table in an upload. */
export interface Content {
  /** Its name in the archive, if it is a member of one. */
  member?: string;
  /** The upload's own bytes are the text. */
  isPlain: boolean;
  /** Its text from the start, as often as it is asked for. */
  open(): Chunks;
}

/** Looks into an upload. Its first bytes tell its format, since a download's name may not. */
export async function contentsOf(file: ByteSource): Promise<{ contents: Content[]; warnings: string[] }> {
  if (file.size === 0) throw new InputError("the file is empty.");
  const format = formatOf(asBuffer(await file.read(0, SIGNATURE_BYTES)));
  if (typeof format === "object") throw new InputError(format.refusal);
  if (format !== "zip") {
    return {
      contents: [{ isPlain: format === "text", open: () => decodeText(blocksOf(file), file.size) }],
      warnings: [],
    };
  }
  const { listZip } = await import("./zip.ts");
  const { members, warnings } = await listZip(file);
  const contents = members.map(({ name, open, packedSize }) => ({
    member: name,
    isPlain: false,
    open: () => decodeText(open(), packedSize),
  }));
  return { contents, warnings };
}
