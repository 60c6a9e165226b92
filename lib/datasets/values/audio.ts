import { readDecimal } from "./numbers.ts";

const PITCHES = ["C", "C#", "D", "D#", "E", "F", "F#", "G", "G#", "A", "A#", "B"];
const NO_KEY = -1;
const NOTE = /^([a-g])([#♯]|[b♭])?(?:\/[a-g][#♯b♭])?(?: ?(m|min(?:or)?|maj(?:or)?))?$/i;
const MAX_BEATS = 32;

/** Spotify's pitch class, from that number or from a name such as "C#", "Db" or "A minor". */
export function readKey(cell: string): number | undefined {
  const note = NOTE.exec(cell);
  if (!note) {
    const key = readDecimal(cell);
    return key !== undefined && (key === NO_KEY || key in PITCHES) ? key : undefined;
  }
  const shift = note[2] ? ("#♯".includes(note[2]) ? 1 : -1) : 0;
  return (PITCHES.indexOf(note[1].toUpperCase()) + shift + PITCHES.length) % PITCHES.length;
}

/** The mode in a key's name, such as "Am" or "C major". */
export function modeOfKey(cell: string): number | null {
  const mode = NOTE.exec(cell)?.[3];
  if (mode === undefined) return null;
  return mode === "M" || /^maj/i.test(mode) ? 1 : 0;
}

export function readMode(cell: string): number | undefined {
  if (/^maj(?:or)?$/i.test(cell)) return 1;
  if (/^min(?:or)?$/i.test(cell)) return 0;
  const mode = readDecimal(cell);
  return mode === 0 || mode === 1 ? mode : undefined;
}

export function tonalKey(key: number | null, mode: number | null): string | null {
  return key === null || key === NO_KEY || mode === null ? null : `${PITCHES[key]} ${mode === 1 ? "maj" : "min"}`;
}

/** Beats per bar, from "4" or "4/4". */
export function readTimeSignature(cell: string): number | undefined {
  const beats = readDecimal(cell.replace(/\/[248]$/, ""));
  return beats !== undefined && Number.isInteger(beats) && beats >= 0 && beats <= MAX_BEATS ? beats : undefined;
}

/** The bare id in a Spotify URI or link. */
export function readTrackId(cell: string): string {
  return /^(?:spotify:track:|https?:\/\/open\.spotify\.com\/(?:intl-\w+\/)?track\/)(\w+)/.exec(cell)?.[1] ?? cell;
}

/** Twelve letters and digits, without the hyphens that it is printed with. */
export function readIsrc(cell: string): string | undefined {
  const code = cell.toUpperCase().replace(/^ISRC[: ]|[- ]/g, "");
  return /^[A-Z\d]{5}\d\d[A-Z\d]{5}$/.test(code) ? code : undefined;
}
