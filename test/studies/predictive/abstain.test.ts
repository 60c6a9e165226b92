import { describe, expect, it } from "vitest";
import { study as genre } from "../../../lib/studies/genre.ts";
import { study as popVsRap } from "../../../lib/studies/pop-vs-rap.ts";
import { madeUpSongs, songData, trainOn } from "../fixtures.ts";

const SONGS = madeUpSongs({ pop: 40, rap: 40 });

describe("a model of lyrics", () => {
  it.each([
    [genre, { model: "blend" }],
    [genre, { model: "streamed" }],
    // Here every word falls in a bucket that has a weight.
    [genre, { model: "streamed", buckets: "256" }],
    [popVsRap, {}],
  ])("abstains on words that it has not seen, with %#", async (study, settings) => {
    const { predict } = await trainOn(songData(SONGS), settings, study);
    expect(predict("zorp blick wug fendle rap1", {}, true)).toEqual({
      label: null,
      probabilities: {},
      note: "The model knows 1 of the text's 5 different words, too few to judge it. It may be in another language.",
      hasAbstained: true,
    });
    expect(predict("я иду по улице")?.label).toBeNull();
    expect(predict("rap1 rap2 zorp")?.label).toBe("rap");
    expect(predict("pop1")?.label).toBe("pop");
  });

  it("does not hold stop words against a text if its corpus came without them", async () => {
    const { predict } = await trainOn(songData(SONGS), { model: "streamed" });
    expect(predict("and you were the rap1 of all my rap2")?.label).toBe("rap");
    expect(predict("and you were the zorp of all my blick")?.label).toBeNull();
    expect(predict("and you were")?.label).toBeNull();
  });

  it("answers for a part of its corpus whose words seldom recur", async () => {
    const sparse = Array.from({ length: 10 }, (_, song) => ({
      genre: "folk",
      lyrics: ["folk1", ...Array.from({ length: 9 }, (_, word) => `w${song}x${word}`)].join(" "),
    }));
    const { predict } = await trainOn(songData([...SONGS, ...sparse]), { model: "streamed" });
    expect(predict("folk1 n1 n2 n3 n4 n5 n6 n7")?.label).toBe("folk");
    expect(predict("n1 n2 n3 n4 n5 n6 n7")?.label).toBeNull();
  });
});
