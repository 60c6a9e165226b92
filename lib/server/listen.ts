import { once } from "node:events";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { getRequestListener } from "@hono/node-server";
import { hasCode, InputError, messageOf } from "../errors.ts";
import { createApp } from "./app.ts";
import { LIMITS } from "./limits.ts";
import type { Served } from "./visit.ts";

const HOST = "127.0.0.1";

export interface Listening {
  url: string;
  /** Ends the requests in progress, and stops the runs that pages have started in a folder. */
  close(): Promise<void>;
}

export async function listen(served: Served, port: number): Promise<Listening> {
  const closing = new AbortController();
  const { fetch } = createApp(served, closing.signal);
  // The library runs in its caller's process, whose Request and Response are not for it to replace.
  const listener = getRequestListener(fetch, { overrideGlobalObjects: false });
  // An upload to a stack takes as long as the line needs.
  const server = createServer({ maxHeaderSize: LIMITS.headerBytes, requestTimeout: 0 }, listener);
  try {
    await once(server.listen(port, HOST), "listening");
  } catch (cause) {
    const problem = hasCode(cause, "EADDRINUSE") ? "is in use" : `cannot be used (${messageOf(cause)})`;
    throw new InputError(`Port ${port} ${problem}. Choose another with --port; 0 takes a free one.`, { cause });
  }
  return {
    url: `http://${HOST}:${(server.address() as AddressInfo).port}`,
    async close() {
      closing.abort();
      const closed = new Promise((resolve) => server.close(resolve));
      server.closeAllConnections();
      await closed;
    },
  };
}
