import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { describeSong, type SongText } from "../../lib/text/describe-song.ts";
import { termHash } from "../../lib/text/terms.ts";
import { termHashesOf, wordsOf } from "../../lib/text/words.ts";
import { referenceLines, referenceMeasures, unpackTerms } from "./reference.ts";

function song(lyrics: string | Uint8Array, rest: Partial<SongText> = {}) {
  const described = describeSong({ title: null, artist: null, year: null, lyrics: Buffer.from(lyrics), ...rest });
  return { ...described, terms: unpackTerms(described.terms) };
}

describe("words", () => {
  it.each([
    ["Don't STOP, 'cause we’re lovin' it", ["don't", "stop", "cause", "we're", "lovin", "it"]],
    ["Coração, ЛЮБОВЬ, İstanbul", ["coração", "любовь", "istanbul"]],
    ["Cafe\u0301 café", ["café", "café"]],
    ["愛してる 사랑해", ["愛", "し", "て", "る", "사랑해"]],
    ["love❤️you\u2005so_much 24/7", ["love", "you", "so", "much", "24", "7"]],
    ["su\u00adgar", ["sugar"]],
    ["fr\u0435\u0435 \u0435nd н\u0435т", ["free", "end", "н\u0435т"]],
    ["[Chorus: Ana]one{x2}two", ["one", "two"]],
    ["[Verse 1: Ana &\nBo [live]]\nla", ["la"]],
    ["[Hook: Ana}\nla", ["la"]],
    ["a [ stray\n\nand ] another", ["a", "stray", "and", "another"]],
    ["never [closed", ["never", "closed"]],
    ["", []],
  ])("finds the words of %j", (text, words) => {
    expect(wordsOf(text)).toEqual(words);
    expect([...termHashesOf(Buffer.from(text))]).toEqual(words.map(termHash));
  });

  it("takes broken UTF-8 for punctuation", () => {
    expect(wordsOf(Buffer.from("one\xfftwo\x80 \xe2\x82three\xf0\x9f", "latin1"))).toEqual(["one", "two", "three"]);
  });

  it("keeps the hashes that stored terms and models rely on", () => {
    expect(["love", "understanding", "coração"].map(termHash)).toEqual([5809122, 6631109, 3183095]);
  });
});

describe("describeSong", () => {
  it("scores sentiment with AFINN-111, as a total and over the root of the word count", () => {
    expect(song("I love love rain [hate]", { title: "Bad Day", artist: "The Happy" })).toMatchObject({
      word_count: 4,
      sentiment_total: 6,
      sentiment_avg: 3,
      title_sentiment_total: -3,
      title_sentiment_avg: -3 / Math.SQRT2,
      artist_sentiment_total: 3,
      artist_sentiment_avg: 3 / Math.SQRT2,
    });
  });

  it("scores neither the start of a contraction nor a property of every object", () => {
    expect(song("won't he'll constructor __proto__").sentiment_total).toBe(0);
  });

  it.each([
    ["a cat\nmy hat\nso blue\nsee through", 1],
    ["tonight\nday\naway\nbright", 1],
    ["a cat\nmy hat\nno\norange", 0.5],
    ["though\nrough\nthrough", 0],
    ["baby\nbaby", 0],
    ["cat\none\ntwo\nthree\nhat", 0],
    ["keep on glowin'\nkeep on flowin'", 1],
  ])("hears the end rhymes of %j", (lyrics, density) => {
    expect(song(lyrics).rhyme_density).toBe(density);
  });

  it("measures lines by their words alone", () => {
    expect(song("[Intro]\nLa la land\n\n...\nla, LA land!\nland la la\nfin")).toMatchObject({
      words_per_line: 2.5,
      repeated_line_share: 0.25,
      distinct_word_share: 0.3,
    });
  });

  it("gives zeros, not NaN, for lyrics without words", () => {
    expect(song("[Instrumental]")).toMatchObject({
      word_count: 0,
      char_count: 0,
      sentiment_avg: 0,
      rhyme_density: 0,
      words_per_line: 0,
      distinct_word_share: 0,
      repeated_line_share: 0,
      terms: [],
    });
  });

  it("stops a term's count at 255, but not the word count or the sentiment", () => {
    expect(song("love ".repeat(300))).toMatchObject({
      terms: [[termHash("love"), 255]],
      word_count: 300,
      sentiment_total: 900,
    });
  });

  it("buckets years", () => {
    const buckets = [null, 1901, 1969, 1970, 1999, 2009, 2010, 2031].map((year) => song("la", { year }).year_bucket);
    expect(buckets).toEqual([null, "before 1970", "before 1970", "1970s", "1990s", "2000s", "2010 on", "2010 on"]);
  });

  it("gives copies of a song the same keys", () => {
    const first = song("[Verse]\nOne two", { title: "Déjà Vu!", artist: "Zoë" });
    const copy = song("one,\ntwo", { title: "deja vu", artist: "ZOE" });
    expect([copy.artist_key, copy.song_key, copy.lyrics_key]).toEqual([
      first.artist_key,
      first.song_key,
      first.lyrics_key,
    ]);

    const duet = song("two one", { title: "Deja Vu", artist: "Zoe Featuring Al" });
    expect(duet.artist_key).toBe(first.artist_key);
    expect(duet.song_key).not.toBe(first.song_key);
    expect(duet.lyrics_key).not.toBe(first.lyrics_key);
    expect(song("one two", { title: "Deja Vu" })).toMatchObject({ artist_key: null, song_key: first.lyrics_key });
  });

  it("agrees with the plain reference on any text", () => {
    const pieces = [
      ..."love hate night light day way I a WON'T don’t understanding extraordinarily 7 é É ς Ⱥ я 字 😀 e\u0301".split(
        " ",
      ),
      ..."     \n\n\n'[]{},_`@\u00a0\u0435\t\0",
    ];
    const texts = fc.array(fc.constantFrom(...pieces), { maxLength: 300, size: "max" }).map((parts) => parts.join(""));
    fc.assert(
      fc.property(texts, (text) => {
        expect(wordsOf(text)).toEqual(referenceLines(text).flat());
        expect(song(text)).toMatchObject(referenceMeasures(text));
      }),
      { seed: 1, numRuns: 500 },
    );
  });

  it.each([
    ["distinct words", Array.from({ length: 60_000 }, (_, n) => n.toString(36)).join("\n")],
    ["the shortest lines", "a\n".repeat(200_000)],
    ["characters that grow when folded", "字Ⱥ".repeat(100_000)],
    ["open brackets", `${"[".repeat(600_000)}a`],
    ["one word", "a".repeat(700_000)],
  ])("has room for a long text of %s, and for a short one after it", (_, text) => {
    const { terms, ...measures } = referenceMeasures(text);
    const described = song(text);
    expect(described).toMatchObject(measures);
    expect(described.terms.join()).toBe(terms.join());
    expect(song("good night\nbad light")).toMatchObject({ sentiment_total: 0, rhyme_density: 1, word_count: 4 });
  });
});
