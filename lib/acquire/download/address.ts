import type { IncomingHttpHeaders } from "node:http";
import { unescape as percentDecoded } from "node:querystring";
import { UsageError } from "../../errors.ts";
import { typeOfName } from "../../formats/extensions.ts";
import { basic } from "../settings.ts";
import type { RemoteFile } from "./download.ts";

export function fileAtUrl(argument: string): RemoteFile {
  if (!URL.canParse(argument)) {
    throw new UsageError("The URL is not valid. Check its host and port, and percent-encode any password.");
  }
  const url = new URL(argument);
  const { username, password } = url;
  url.username = "";
  url.password = "";
  // What follows a semicolon is a parameter, such as a session's id.
  const path = url.pathname.replace(/;[^/]*/g, "");
  return {
    label: url.origin + path,
    url,
    authorization: username || password ? basic(percentDecoded(username), percentDecoded(password)) : undefined,
    name(headers: IncomingHttpHeaders): string {
      const own = baseName(percentDecoded(path));
      return typeOfName(own) ? own : baseName(offeredName(headers)) || own || url.hostname;
    },
    advice: new Map([
      [401, "The address needs a login. Write it as https://USER:PASSWORD@HOST/PATH, or check the one given."],
      [403, "If this is a signed link, it may have expired."],
    ]),
  };
}

/** The file name in Content-Disposition, whose extended form wins (RFC 6266). */
function offeredName({ "content-disposition": disposition = "" }: IncomingHttpHeaders): string {
  const extended = /\bfilename\*\s*=\s*utf-8'[^']*'([^;\s]+)/i.exec(disposition);
  if (extended) return percentDecoded(extended[1]);
  const [, quoted, bare] = /\bfilename\s*=\s*(?:"([^"]*)"|([^;]+))/i.exec(disposition) ?? [];
  return quoted ?? bare ?? "";
}

function baseName(path: string): string {
  const segments = path.replace(/\p{Cc}/gu, "").split(/[/\\]/);
  return segments.findLast((segment) => /[^.\s]/.test(segment))?.trim() ?? "";
}
