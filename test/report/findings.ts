import { parseHTML } from "linkedom";
import { renderReport } from "../../lib/pipeline/report/step.ts";
import { testLake, withoutReport } from "../support/lake.ts";

/** The cards of a page, each as "highlight: sentence". `contrasts` are those that claim a change or a difference. */
export function cardsOf(page: string) {
  const { document } = parseHTML(page);
  const read = (selector: string) =>
    [...document.querySelectorAll(selector)].map(
      (card) => `${card.querySelector("b")?.textContent}: ${card.querySelector("p")?.textContent}`,
    );
  return { document, cards: read(".findings li"), contrasts: read(".findings .contrast") };
}

export async function findingsOn(files: Record<string, string | Uint8Array>, studies: string[] = []) {
  const lake = testLake({ intercept: withoutReport });
  for (const [name, content] of Object.entries(files)) await lake.run(name, content);
  for (const study of studies) await lake.train(study);
  return { ...lake, ...cardsOf(await renderReport(lake.lake)) };
}
