import { asBuffer } from "../bytes.ts";
import { foldName } from "./names.ts";

/** No notice is longer, so hardly any song is decoded to be asked. */
const LONGEST_NOTICE = 400;
const LESS_THAN = 0x3c;

/** What programs and people write for a value that they do not have, and a scraper's bare verdicts. */
const NO_VALUE = new RegExp(
  `^(?:${[
    "na|n a|nan|null|none|nil|undefined|false|unknown|missing|empty|tba|tbd|error|exception|failed|timeout|unreleased|404",
    "(?:song |page |404 |error 404 )?not (?:found|available|transcribed)|unavailable|coming soon|no (?:data|results?|text)",
    "sin letra|sem letra|pas de paroles|kein (?:song)?text|nessun testo|inst|инструментал|연주곡|가사 없음",
  ]
    .join("|")
    .normalize("NFKD")})$`,
);
/** Chinese sites' "pure music" and "no lyrics yet", which have no spaces to find words by. */
const CHINESE = /^(?:此歌曲为没有填词的)?纯音乐(?: 请您?欣赏)?$|^暂时?[无没]有?歌词$/;
/** A web page or a program's error, saved as if it were the answer. */
const FAILURE =
  /^(?:<!(?:doctype|DOCTYPE) (?:html|HTML)|<html[ >]|Traceback \(most recent call last\)|HTTPS?ConnectionPool\(|[45]\d\d (?:Client|Server) Error|Request timed out:|(?:\w*(?:Error|Exception)|ERROR): [^\n]*$)/;

const SECTION_HEADER = /\[[^\]\n]{0,40}\]/g;

/** A notice speaks of the lyrics, of an instrumental or of a search... */
const SUBJECT =
  /\b(?:lyrics?|instrumentale?|strumentale|letras?|paroles|songtext|liedtext|testo|unreleased|(?:song|track|artist) (?:was )?not found|no (?:song|results?|match) found)\b/;
/** ...says what is the matter... */
const VERDICT = wordSet(`
  no not none never dont doesnt cant cannot couldnt didnt isnt arent havent hasnt without unable unavailable unknown
  missing failed error sorry unfortunately yet soon upon once tba tbd unreleased removed pending restricted instrumental
  sin nao sem pas aucune indisponible indisponibles nicht kein keine non nessun instrumentale strumentale`);
/** ...and has no word but these, and those of the song's title and artist. A song about lyrics soon has another. */
const WORDING = wordSet(`
  lyric lyrics song songs track page music musical this that the these those a an any some full its it is are was were be been
  being has have had do does did can could will would we were weve our us you your i there of for to in on at by from
  with and or but so as if then when until how about please check come back later again try stay tuned
  found find available provided released release transcribed transcription added add submit submitted written write
  licensed licence license licensing authorized authorised allowed permitted restrictions copyright rights due
  display displayed show shown request holder owner publisher moment time currently right now future hopefully able random
  fetch fetching fetched retrieve retrieving retrieved get getting load loading scrape scraping searching search occurred
  forbidden http status code div container element exception
  while results result match specified valid contain contains exist exists database artist title url api genius musixmatch
  only just purely piece vocals words let play enjoy first help know want embed position inconvenience spelling rejecting intro outro interlude solo version
  letra letras esta este cancion musica tema la el lo de del para es se ha hay tenemos tiene aun todavia sentimos
  encontrada encontro encontrado disponible disponibles e uma essa ainda temos possui tem foi disponivel arquivada
  paroles cette ce chanson morceau titre les des pour est un une sont ne encore trouvees
  songtext liedtext dieser dieses diesen lied der fur ist ein leider noch gefunden verfugbar vorhanden
  testo questa questo canzone brano il per ancora trovato disponibile`);
/** A long notice in one paragraph may have another word once in this many. */
const WORDS_PER_OTHER = 15;
/** A line of a song may be made of such words, and be sung again and again. */
const MOST_REPEATS = 4;

/** Whether a site's notice or a failed look-up stands where the lyrics should be. */
export function isNotice(lyrics: Uint8Array, title: string | null, artist: string | null): boolean {
  if (lyrics.length > LONGEST_NOTICE && lyrics[0] !== LESS_THAN) return false;
  const text = asBuffer(lyrics).toString("utf8", 0, LONGEST_NOTICE);
  if (FAILURE.test(text)) return true;
  if (lyrics.length > LONGEST_NOTICE || !mayBeNotice(text)) return false;
  // A tool that lower-cased a Genius page has left its heading and its button glued to the words.
  const folded = foldName(text.replace(/lyrics(?=[a-z])/, "lyrics ").replace(/\d*embed$/, ""));
  if (NO_VALUE.test(folded) || CHINESE.test(folded)) return true;
  if (!/[\p{L}\p{N}\p{So}]/u.test(text.replace(SECTION_HEADER, ""))) return true;
  if (!SUBJECT.test(folded)) return false;
  const words = folded.split(" ");
  const named = wordSet(foldName(`${title ?? ""} ${artist ?? ""}`));
  const others = words.filter(
    (word) => !(VERDICT.has(word) || WORDING.has(word) || named.has(word) || /^\d+$/.test(word)),
  );
  const allowed = text.includes("\n") ? 0 : Math.floor(words.length / WORDS_PER_OTHER);
  const isSung = words.length > MOST_REPEATS * new Set(words).size && !words.every((word) => SUBJECT.test(word));
  return others.length <= allowed && !isSung && words.some((word) => VERDICT.has(word));
}

/** Spares folding the short songs that cannot be one. */
function mayBeNotice(text: string): boolean {
  return text.length <= 32 || /^\[|lyric|strumental|letra|paroles|text|testo|found|unreleased/i.test(text);
}

function wordSet(words: string): Set<string> {
  return new Set(words.trim().split(/\s+/));
}
