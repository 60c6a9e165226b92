import { expect, it } from "vitest";
import { DamageError, InputError } from "../../lib/errors.ts";
import { checkCondition, withCondition } from "../../lib/sql/condition.ts";

it.each([
  ["year > 2000 or genre = 'pop'", "(year > 2000 or genre = 'pop')"],
  ["title = 'don''t; (stop -- now'", "(title = 'don''t; (stop -- now')"],
  ['"a)b" = 1 -- it\'s one', '("a)b" = 1)'],
  ["year /* ) */ in (select 1)", "(year   in (select 1))"],
])("takes %s", (condition, expected) => {
  expect(checkCondition(condition)).toBe(expected);
});

it.each([
  [" -- nothing", "--where is empty"],
  ["true) or (true", "a ) closes nothing"],
  ["(true", "a ( is never closed"],
  ["true; drop table songs", "no semicolon"],
  ["title = 'don't'", "Write an apostrophe inside text twice"],
  ["true /* more", "a comment is never closed"],
  ["WHERE year = 1", "give the condition alone"],
])("refuses %s", (condition, message) => {
  expect(() => checkCondition(condition)).toThrow(message);
});

it("names the condition in the engine's complaint, and not in that of a damaged lake", async () => {
  const failing = (error: Error) => withCondition("--against", "yeer = 1", () => Promise.reject(error));
  await expect(failing(new InputError("No column yeer."))).rejects.toThrow('--against "yeer = 1": No column yeer.');
  await expect(failing(new InputError("No column.\n\nLINE 8: from songs where"))).rejects.toThrow(/No column\.$/);
  await expect(failing(new DamageError("A part is cut."))).rejects.toThrow(/^A part is cut/);
});
