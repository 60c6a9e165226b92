import type { Encoding } from "./names.ts";

/** What the text of one language looks like outside ASCII. */
export interface Alphabet {
  /** Its letters, in lower case, the most frequent first. */
  letters: string;
  /** Latin letters stand singly among ASCII ones. Those of other scripts make whole words. */
  script: "latin" | "other" | "cjk";
}

export interface Candidate {
  encoding: Encoding;
  alphabets: Alphabet[];
  /** The first bytes that a double-byte encoding gives to its few thousand common characters. */
  commonLeads?: [number, number];
  /** Of two encodings that read a text equally well, the rare one is the less likely. */
  isRare?: boolean;
}

const latin = (...all: string[]): Alphabet[] => all.map((letters) => ({ letters, script: "latin" }));
const other = (...all: string[]): Alphabet[] => all.map((letters) => ({ letters, script: "other" }));
const cjk = (letters: string): Alphabet[] => [{ letters, script: "cjk" }];

/** A list of artists has names from all of them, which is the first. */
const WESTERN = latin(
  "éáóíöüñãäèçúàêëøåôâßïõòæìîùûýðšžþœÿ",
  "éèàêçôîâùûëïœ",
  "íóáéñúü",
  "ãéçêáíóúõôàâ",
  "üäößé",
  "èàéùòì",
  "äåöé",
  "åøæé",
  "ëéïèó",
  "àéèóíòçúïü",
  "ðáíþóæöúéý",
);
const CENTRAL = latin("łęąóżśćńź", "íáěéřžýčšůúňťďó", "áíčžýšéúľťôňäďóĺŕ", "éáöóőüíúű", "ăşîţâ", "čšžćđ");
const CYRILLIC = other(
  "оеанитсрвлмкдяпуыьбзгчйжхшюёэцщфъ",
  "оанивітерсмклдуяпзьбйчгжхюцшєїщфґ",
  "аеоитнсрвмдклпзяъбчгужщцйшхфюь",
  "аеоиснмутрјдвклпзбгшчжњцћљхђфџ",
);
const GREEK = other("αοτνιεσμρκπυςλάηέίόγωδύήχθφώβξζψϊΐϋ");
const JAPANESE = cjk(
  "いのなたてにしとでかはるっうもらをがれんこだくまきりあすさけえつよそどめわおみー、。せちずろばやじねへ" +
    "ンスルラトイリッドクシアタレマロカコフメバキブサテナプジオグムチ「」ひゆむげほびぶょふごべぎざぼゃぐ" +
    "君僕人愛夢心日見今私手空思時何中言夜生涙一恋風行出歌声花光明目来雨",
);
const SIMPLIFIED = cjk(
  "的我你，不一是了在有爱人心。这天来到说想要就为他她里没么都那个上会还去时过也能看着得让情风们好中生无多" +
    "再下大可回开只自地起见走后道子如光月花梦等知最却很把对谁像明年出和手歌水雨夜眼海家小头身边前听老门",
);
const TRADITIONAL = cjk(
  "的我你，不一是了在有愛人心。這天來到說想要就為他她裡沒麼都那個上會還去時過也能看著得讓情風們好中生無多" +
    "再下大可回開只自地起見走後道子如光月花夢等知最卻很把對誰像明年出和手歌水雨夜眼海家小頭身邊前聽老門",
);

export const WINDOWS_1252: Candidate = { encoding: "windows-1252", alphabets: WESTERN };

/** The encodings that are told from the text alone. */
export const CANDIDATES: Candidate[] = [
  { encoding: "windows-1250", alphabets: CENTRAL },
  { encoding: "iso-8859-2", alphabets: CENTRAL, isRare: true },
  { encoding: "windows-1254", alphabets: latin("ıüşçğöİâî") },
  { encoding: "windows-1257", alphabets: latin("āīēšūņļžķģč", "ėšųįžąūčę"), isRare: true },
  { encoding: "windows-1258", alphabets: latin("\u0323\u0301\u0300êôưđơà\u0309âá\u0303ăóíúùéè"), isRare: true },
  { encoding: "macintosh", alphabets: WESTERN, isRare: true },
  { encoding: "cp850", alphabets: WESTERN, isRare: true },
  { encoding: "windows-1251", alphabets: CYRILLIC },
  { encoding: "koi8-r", alphabets: CYRILLIC },
  { encoding: "koi8-u", alphabets: CYRILLIC, isRare: true },
  { encoding: "cp866", alphabets: CYRILLIC, isRare: true },
  { encoding: "iso-8859-5", alphabets: CYRILLIC, isRare: true },
  { encoding: "mac-cyrillic", alphabets: CYRILLIC, isRare: true },
  { encoding: "windows-1253", alphabets: GREEK },
  { encoding: "iso-8859-7", alphabets: GREEK, isRare: true },
  { encoding: "windows-1255", alphabets: other("יוהלאתמרבשנעםדכחקפסןגךטצזףץ") },
  {
    encoding: "windows-1256",
    alphabets: other("اليمونبرتهعدكفقحسةأجشىطصخزضغذإثء،ظئآؤ؟\u064e\u0650\u064f\u0652\u0651\u064bکپچگ"),
  },
  {
    encoding: "windows-874",
    alphabets: other("าน่อรเก้มงัยวีลดทไิหสตคบจะขแใปพชืู็ุโำธึผถฉซ์ญศณษภฟฝๆ๊ฐฮฤ๋"),
  },
  { encoding: "shift_jis", alphabets: JAPANESE, commonLeads: [0x81, 0x98] },
  { encoding: "euc-jp", alphabets: JAPANESE, commonLeads: [0xa1, 0xcf] },
  {
    encoding: "gbk",
    commonLeads: [0xb0, 0xd7],
    alphabets: [...SIMPLIFIED, ...TRADITIONAL, ...JAPANESE],
  },
  {
    encoding: "big5",
    commonLeads: [0xa4, 0xc6],
    alphabets: TRADITIONAL,
  },
  {
    encoding: "cp949",
    commonLeads: [0xb0, 0xc8],
    alphabets: cjk(
      "이나는아그어지다가내고사에리하게해을도를한은너마대서니라기만요의자로시말없날랑보네있면무수여오더들러" +
        "난모까우일했직주저바눈정소거속음상람제같잖안걸건전할간데늘널않던미워물운려래별밤노봄길문",
    ),
  },
];
