import { expect, it } from "vitest";
import { isNotice } from "../../lib/text/notices.ts";

const check = (lyrics: string) => isNotice(Buffer.from(lyrics), "Buoy", "Low Tide");

it.each([
  "[Instrumental]",
  "(instrumental)\n\n(instrumental)",
  "This song is an instrumental",
  "Lyrics not found.",
  "No lyrics found for Buoy by Low Tide",
  "Sorry, we don't have the lyrics for this song yet.",
  "The lyrics for this song have yet to be transcribed",
  "lyrics will be available upon release stay tuned",
  "Unfortunately, we are not licensed to display the full lyrics for this song at the moment.",
  "We are not in a position to display these lyrics due to licensing restrictions. Sorry for the inconvenience.",
  "Sorry, the lyrics for this song are not in our catalogue at the moment, so please check back later.",
  "Song not found on Genius",
  "[Intro]\n[Guitar solo]\n[Outro]",
  "buoy lyricsinstrumental2embed",
  "Letra não encontrada",
  "Paroles indisponibles",
  "纯音乐，请欣赏",
  "연주곡",
  "None",
  "N/A",
  "Not Found",
  "...",
  "Error: 403 Forbidden",
  `<!DOCTYPE html>${"<p>".repeat(200)}`,
])("takes %j for a notice", (lyrics) => {
  expect(check(lyrics)).toBe(true);
});

it.each([
  "you were instrumental in my fall",
  "[Instrumental]\nsteam on the glass",
  "Lyrics not found\nso I hum to the gulls",
  "I was lost and not found",
  "come back soon",
  "this song is not for you",
  "these lyrics are for you",
  "no lyrics for you\n".repeat(8),
  "Terror: it comes by night",
  "na na na",
  "月が出た",
])("takes %j for a song", (lyrics) => {
  expect(check(lyrics)).toBe(false);
});
