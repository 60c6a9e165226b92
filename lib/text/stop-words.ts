import { eng } from "stopword";

/** The package's list is short, so these complete it: function words, and how songs and their pages spell them. */
const MORE = `
  above across again against ago almost alone along already although always among anybody anyone anything anyway
  anywhere around away back become behind below beside beyond cannot does doing done down during either else enough
  even ever every everybody everyone everything everywhere few give go having hers herself its itself just keep least
  less let made may maybe mine myself neither next no nobody none nor not nothing nowhere off often once one ones onto
  ours ourselves own perhaps put quite rather really say see seem shall she so somebody somehow someone something
  sometimes somewhere theirs themselves though till toward towards two unless until upon us when whatever whenever
  wherever whether whom whose why will within without yes yet yours yourself
  aint bout cant cause cos coz cuz didnt dont em gimme gon gonna gotta ill im imma ive kinda lemme outta tha thats til
  tryna wanna wont youre
  chorus hook instrumental intro outro refrain repeat verse`;

export const STOP_WORDS: ReadonlySet<string> = new Set([...eng, ...MORE.trim().split(/\s+/)]);

/** One sung syllable, any number of times, once doubled letters are single: "ooooh", "lalala", "mmm". */
const VOCABLE =
  /^([aeou]h|o|aw|ow|aye?|um|h[aeou]h?|hey|hm|m|mhm?|[dln]ah?|d[ou]|dum|ba|bop|sha|wah?|wh?o(?:a|h|ah)?|y[ao]h?|yea?h?|yuh)\1*$/;

/** True for an English word, in lower case, that says nothing of what a song is about. */
export function isStopWord(word: string): boolean {
  return word.includes("'") || STOP_WORDS.has(word) || VOCABLE.test(word.replace(/(.)\1+/g, "$1"));
}
