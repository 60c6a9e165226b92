import { basename } from "node:path";
import { confine } from "../lake/statements/confine.ts";
import { LIMITS } from "../server/limits.ts";
import { type Listening, listen } from "../server/listen.ts";
import { checkOptions, wholeNumber } from "./arguments.ts";
import { Browse } from "./browse.ts";
import { DEFAULTS } from "./defaults.ts";
import type { Connection } from "./location.ts";
import type { LakeClient, ServeOptions } from "./types.ts";

const LAST_PORT = 65_535;

/** The server gets a client of its own, whose SQL is confined. That of the caller stays as it is. */
export async function serve(
  { lake, laptop, lakeFlag }: Connection,
  clientOf: (connection: Connection) => LakeClient,
  options: ServeOptions,
): Promise<Listening> {
  checkOptions(options, { port: wholeNumber(0, LAST_PORT) });
  const client = clientOf({
    lake: { ...lake, sql: confine(lake.sql, LIMITS.sqlSeconds) },
    // The caller's client closes the workers and the engine.
    laptop: laptop && { ...laptop, close: async () => {} },
    lakeFlag,
  });
  const name = laptop ? basename(laptop.folder) : lakeFlag.replace(" --stack ", "");
  const warn = (message: string): void => options.onProgress?.({ type: "warning", message });
  const server = await listen(
    { lake: client, browse: new Browse(lake), name, lakeFlag, warn },
    options.port ?? DEFAULTS.port,
  );
  return { url: server.url, close: () => server.close().finally(() => client.close()) };
}
