import { parseHTML } from "linkedom";
import { expect, it } from "vitest";
import { findingOf } from "../../../lib/report/models/finding.ts";
import { tasksOf } from "../../../lib/report/models/task.ts";
import { loadStudyReports } from "../../../lib/studies/index.ts";
import type { ModelResult } from "../../../lib/studies/study.ts";
import { card, classifier } from "../cards.ts";

const reports = await loadStudyReports();
const GENRES = ["pop", "rap", "rock"];

function sentenceOf(study: string, models: ModelResult[]) {
  const { sentence } = findingOf(tasksOf(card(study, { models }))[0], reports.get(study));
  return parseHTML(`<p>${sentence.markup}</p>`).document.querySelector("p")?.textContent;
}

const guessing = (accuracy: number) => classifier("majority", GENRES, { role: "trivial", metrics: { accuracy } });

it("reports the selected model beside guessing, even if another scored better", () => {
  const luckier = classifier("lucky", GENRES, { metrics: { accuracy: 0.99 } });
  expect(sentenceOf("genre", [guessing(0.4), luckier, classifier("words", GENRES, { selected: true })])).toBe(
    "A model picks the right one of 3 genres for 80% of the songs it has not seen; guessing the commonest gets 40%.",
  );
});

it("credits a model with nothing when guessing lies within its noise", () => {
  expect(sentenceOf("genre", [guessing(0.78), classifier("words", GENRES, { selected: true })])).toBe(
    "Can the lyrics tell the genre? On these rows, the genre model cannot be shown to beat a guess.",
  );
  const result = { selected: true, metrics: { r2: 0.28 }, headline: { metric: "r2", low: -0.1, high: 0.5 } };
  const models = [classifier("mean", [], { role: "trivial", metrics: { r2: 0 } }), classifier("forest", [], result)];
  expect(sentenceOf("popularity", models)).not.toMatch(/28|explains/);
});

it("claims no explained variation for a negative R²", () => {
  const result = { selected: true, metrics: { r2: -0.2 }, headline: { metric: "r2", low: -0.3, high: 0 } };
  expect(sentenceOf("popularity", [classifier("forest", [], result)])).toContain("explains none of the variation");
});

it("puts what the sound alone explains of popularity beside what the metadata does", () => {
  const result = { selected: true, metrics: { r2: 0.6 }, headline: { metric: "r2", low: 0.5, high: 0.7 } };
  const models = [classifier("sound-only", [], { metrics: { r2: 0.3 } }), classifier("with-metadata", [], result)];
  expect(sentenceOf("popularity", models)).toBe(
    "A model explains 60% of the variation in the tracks' popularity, knowing their metadata; by their sound alone, 30%.",
  );
});

it("gives the score of a study that has no words of its own for it", () => {
  expect(sentenceOf("mood", [guessing(0.4), classifier("words", GENRES, { selected: true, task: "mood" })])).toBe(
    "On mood, the mood model reaches Accuracy 80.0%.",
  );
});
