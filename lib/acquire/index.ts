import type { Download } from "./download/download.ts";
import { type Environment, isHttpUrl, timingFrom } from "./settings.ts";

/** True for `http://...`, `https://...` and `kaggle:...`. Never print such an argument: it may hold a secret. */
export function isRemote(argument: string): boolean {
  return isHttpUrl(argument) || /^kaggle:/i.test(argument);
}

/** Starts a download. `notify` is told when it has to wait and try again. */
export async function openDownload(
  argument: string,
  env: Environment,
  notify: (message: string) => void = (): void => {},
  signal?: AbortSignal,
): Promise<Download> {
  const timing = timingFrom(env);
  // Loaded here so that a run of local files does not pay for them.
  const { download } = await import("./download/download.ts");
  const file = isHttpUrl(argument)
    ? (await import("./download/address.ts")).fileAtUrl(argument)
    : await (await import("./kaggle/dataset.ts")).kaggleDataset(argument, env, signal);
  return download(file, timing, notify, signal);
}
