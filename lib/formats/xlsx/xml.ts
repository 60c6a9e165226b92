import { Parser } from "htmlparser2";
import type { Chunks } from "../../bytes.ts";
import { MAX_RECORD_BYTES } from "../../csv/dialect.ts";
import { InputError } from "../../errors.ts";

/** Elements are named without their prefix, which some writers use and most do not. */
export interface XmlHandler {
  open?(name: string, attributes: Record<string, string>): void;
  text?(text: string): void;
  close?(name: string): void;
}

const MAX_DEPTH = 64;
const SLICE_BYTES = 64 * 1024;

/** Parses a part of a workbook, and yields after each slice of it. It expands no entity that a document declares. */
export async function* parseXml(part: Chunks, { open, text, close }: XmlHandler): AsyncGenerator<void> {
  let depth = 0;
  let sinceTag = 0;
  const parser = new Parser(
    {
      onopentag(name, attributes) {
        if (++depth > MAX_DEPTH)
          throw new InputError(`its XML is nested deeper than the limit of ${MAX_DEPTH} levels.`);
        sinceTag = 0;
        open?.(localName(name), attributes);
      },
      ontext: text,
      onclosetag(name) {
        depth--;
        close?.(localName(name));
      },
    },
    { xmlMode: true },
  );
  const decoder = new TextDecoder();
  for await (const chunk of part) {
    for (let start = 0; start < chunk.length; start += SLICE_BYTES) {
      const slice = chunk.subarray(start, start + SLICE_BYTES);
      sinceTag += slice.length;
      checkLength(sinceTag);
      parser.write(decoder.decode(slice, { stream: true }));
      yield;
    }
  }
  if (depth > 0) throw new InputError("the workbook is damaged: its XML ends early. Open it and save it again.");
}

export async function readXml(part: Chunks | undefined, handler: XmlHandler): Promise<void> {
  if (part) for await (const _ of parseXml(part, handler));
}

export function checkLength(characters: number): void {
  if (characters <= MAX_RECORD_BYTES) return;
  throw new InputError(`a row is longer than the limit of ${MAX_RECORD_BYTES / 2 ** 20} MiB for one record.`);
}

/** Gathers a string's runs of text, without the phonetic guide that Japanese Excel keeps beside them. */
export class RichText {
  private gathered = "";
  private isInText = false;
  private isInGuide = false;

  open(name: string): void {
    if (name === "rPh") this.isInGuide = true;
    this.isInText = (name === "t" || name === "v") && !this.isInGuide;
  }

  text(text: string): void {
    if (this.isInText) this.gathered += text;
    checkLength(this.gathered.length);
  }

  close(name: string): void {
    if (name === "rPh") this.isInGuide = false;
    this.isInText = false;
  }

  /** XML cannot hold a control character, so a workbook writes it as `_x000D_`. */
  take(): string {
    const text = this.gathered;
    this.gathered = "";
    return text.replace(/_x([\da-fA-F]{4})_/g, (_, code) => String.fromCharCode(Number.parseInt(code, 16)));
  }
}

function localName(name: string): string {
  return name.slice(name.indexOf(":") + 1);
}
