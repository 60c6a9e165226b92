import { snakeCase } from "./keys.ts";
import { plainName } from "./names.ts";

/** Words that make a column personal wherever they stand in its name, as in `ip_addr_decrypted` or `added_by.id`. */
const PERSONAL_WORDS = new RegExp(
  `(?:^|_)(?:${[
    "(?:added|created|uploaded|submitted|purchased|requested|modified)_?by",
    "(?:user|owner|account|listener)_?(?:name|id|uri|url|href|login|display_name)s?",
    "(?:playlist|lastfm|last_fm|spotify)_(?:user|owner|creator)",
    "ip_?addr(?:ess)?(?:es)?|(?:client|remote|user|source)_ip|remote_addr|ipv[46]",
    "user_?agent|browser|e_?mail|apple_id_number|device_(?:id|identifier|name)",
    "(?:file|local|folder)_?(?:path|location)",
  ].join("|")})(?:_|$)`,
);

/** Names that are personal by themselves or as a step of a path: `user` and `user.login`, but not `user_rating`. */
const PERSONAL_NAMES = new Set(
  [
    ...["user", "users", "owner", "login", "ip", "usuario", "nombre de usuario", "nome de usuário", "utilisateur"],
    ...["nom d'utilisateur", "Benutzer", "Benutzername", "utente", "nome utente"],
    // "Added By" in Exportify's other languages.
    ...["أضيف بواسطة", "Hinzugefügt von", "Προστέθηκε από", "Añadido por", "Ajouté par", "Aggiunto da", "追加者"],
    ...["Toegevoegd door", "Adicionado por", "Tillagd av", "Ekleyen", "添加者", "新增者", "加入者"],
  ].map(plainName),
);

/** What iTunes and other players call a track's file. The same words name an artist's town, or a page of a site. */
const PATH_NAMES = new Set(
  ["location", "path", "Ort", "Speicherort", "emplacement", "ubicación", "localização", "posizione", "場所"].map(
    plainName,
  ),
);

/** Spotify's older extended history says where the listener was. In other files these are an artist's or a chart's. */
const LISTENER_PLACES = new Set(["city", "region", "metrocode", "postalcode", "latitude", "longitude"]);
const LISTENER_ADDRESS = /^ip_addr/;

const LOCAL_PATH =
  /^(?:file:\/|[a-z]:[\\/][\p{L}\d]|\\\\\w|~\/|\/(?:users|home|volumes|mnt|storage|sdcard)\/|[^:/\n]+:users:)|^(?:\/(?!\/)|[^:/\n]+:[^:/\n]+:)[^\n]*\.(?:mp3|m4[abp]|flac|wav|aiff?|ogg|opus|wma|aac)$/iu;
/** A Spotify user, an IPv4 address, a browser and an email address. */
const PERSONAL_VALUE =
  /^(?:spotify:user:|https:\/\/open\.spotify\.com\/user\/|(?:\d{1,3}\.){3}\d{1,3}$|Mozilla\/\d|[\w.+-]+@[\w-]+(?:\.[\w-]+)*\.[a-z]{2,}$)/;
const SAMPLED_CELLS = 200;
const LONGEST_CELL = 1000;

/** Whether a column names or locates a person. `cells` are its first filled ones, where they are known. */
export function isPersonal(name: string, cells: readonly string[] = []): boolean {
  const steps = name.split(".").map(plainName);
  if (PERSONAL_WORDS.test(snakeCase(name)) || steps.some((step) => PERSONAL_NAMES.has(step))) return true;
  const short = cells.filter((cell) => cell.length <= LONGEST_CELL);
  const telling = short.filter((cell) => LOCAL_PATH.test(cell) || PERSONAL_VALUE.test(cell)).length;
  // A library may start with tracks that are only in the cloud, whose location is empty.
  if (PATH_NAMES.has(steps[steps.length - 1])) return telling > 0 || cells.length === 0;
  return 2 * telling > cells.length;
}

/** The positions of a file's personal columns, from its header and its first rows. */
export function personalColumns(header: readonly string[], rows: readonly (readonly string[])[]): number[] {
  const isHistory = header.some((name) => LISTENER_ADDRESS.test(name));
  return [...header.keys()].filter(
    (at) => (isHistory && LISTENER_PLACES.has(plainName(header[at]))) || isPersonal(header[at], firstCells(rows, at)),
  );
}

function firstCells(rows: readonly (readonly string[])[], position: number): string[] {
  const cells: string[] = [];
  for (let row = 0; row < rows.length && cells.length < SAMPLED_CELLS; row++) {
    if (rows[row][position]) cells.push(rows[row][position]);
  }
  return cells;
}
