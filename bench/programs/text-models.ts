// Songlake's side of bench/peers/text_models.py. Both sides are given every word, and count in CPU time.
import { readFileSync } from "node:fs";
import { Random } from "../../lib/ml/random.ts";
import { trainSkipGram } from "../../lib/ml/vectors/skip-gram.ts";
import { fitTopicsTo } from "../../lib/studies/topics/fit.ts";
import { cpuSeconds } from "../measure.ts";

const TOPICS = 10;

const songs: string[][] = JSON.parse(readFileSync(process.argv[2], "utf8"));
const start = cpuSeconds();
const places = new Map<string, number>();
const placeOf = (word: string): number => places.get(word) ?? places.set(word, places.size).size - 1;
const texts = songs.map((song) => new Uint32Array(song.map(placeOf)));
trainSkipGram(texts, { vocabulary: places.size, size: 50, epochs: 5 }, new Random(1));
const middle = cpuSeconds();
const { topics } = await fitTopicsTo({ words: [...places.keys()], texts }, TOPICS, new Random(1));
const coherence = topics.reduce((sum, topic) => sum + topic.coherence, 0) / TOPICS;
console.log(JSON.stringify({ vectorSeconds: middle - start, topicSeconds: cpuSeconds() - middle, coherence }));
