import { setTimeout as sleep } from "node:timers/promises";

/** Returns a function whose promises resolve evenly spaced, whoever calls it. Idle time earns no burst. */
export function rateLimit(perSecond: number, signal?: AbortSignal): () => Promise<void> {
  let nextTurn = 0;
  return async (): Promise<void> => {
    const now = performance.now();
    const turn = Math.max(now, nextTurn);
    nextTurn = turn + 1000 / perSecond;
    if (turn > now) await sleep(Math.ceil(turn - now), undefined, { signal });
  };
}
