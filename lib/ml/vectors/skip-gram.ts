import { type Kernel, loadKernel, padded } from "../kernel.ts";
import type { Random } from "../random.ts";
import { joinVectors, type Vectors } from "./vectors.ts";
import base64 from "./vectors.wasm";

const WINDOW = 5;
/** The kernel is unrolled for this many. */
const NOISE_WORDS = 5;
const NOISE_POWER = 0.75;
const NOISE_SLOTS_PER_WORD = 16;
/** Words above this share of the text are skipped at random, the commonest most. */
const COMMON_SHARE = 1e-4;
const FIRST_RATE = 0.1;
const LAST_RATE = 0.0001;
/** Passes that show more words than this in all make the vectors no better. */
const ENOUGH_WORDS = 800_000;
const MOST_EPOCHS = 20;
const CELL_BYTES = 4;

interface Functions {
  trainWindow(
    inputs: number,
    outputs: number,
    stride: number,
    targets: number,
    contexts: number,
    contextsEnd: number,
    rate: number,
  ): void;
}

export interface SkipGramOptions {
  /** Words are numbered from 0 to below this. */
  vocabulary: number;
  size: number;
  /** With 0, as many as the text needs. */
  epochs: number;
}

/**
 * Learns a vector for each word by skip-gram with negative sampling. It skips common words more often than word2vec
 * does and takes longer steps, which on lyrics gives as good vectors for an eighth of the work. The words of one window
 * share their noise words. It runs on one thread, so that a seed names one result.
 */
export function trainSkipGram(texts: readonly Uint32Array[], options: SkipGramOptions, random: Random): Vectors {
  const counts = new Float64Array(options.vocabulary);
  for (const text of texts) for (let at = 0; at < text.length; at++) counts[text[at]]++;
  const total = counts.reduce((sum, count) => sum + count, 0);
  const epochs = options.epochs || Math.min(MOST_EPOCHS, Math.ceil(ENOUGH_WORDS / total));
  const keepChances = counts.map((count) => {
    const ratio = (COMMON_SHARE * total) / count;
    return Math.sqrt(ratio) + ratio;
  });
  const noise = noiseTable(counts);
  const network = new Network(options, random);
  const kept = new Uint32Array(texts.reduce((longest, text) => Math.max(longest, text.length), 0));
  const order = [...texts];

  let seen = 0;
  for (let epoch = 0; epoch < epochs; epoch++) {
    for (const text of random.shuffle(order)) {
      let length = 0;
      for (let at = 0; at < text.length; at++) if (random.next() < keepChances[text[at]]) kept[length++] = text[at];
      const rate = FIRST_RATE + ((LAST_RATE - FIRST_RATE) * seen) / (total * epochs);
      network.train(kept.subarray(0, length), noise, rate);
      seen += text.length;
    }
  }
  return network.vectors();
}

/** Each word fills a share of the table equal to its chance of being drawn as noise. */
function noiseTable(counts: Float64Array): Uint32Array {
  const weights = counts.map((count) => count ** NOISE_POWER);
  const table = new Uint32Array(counts.length * NOISE_SLOTS_PER_WORD);
  const slotsPerWeight = table.length / weights.reduce((sum, weight) => sum + weight, 0);
  let end = 0;
  for (const [word, weight] of weights.entries()) {
    const start = end;
    end += weight * slotsPerWeight;
    table.fill(word, Math.round(start), Math.round(end));
  }
  return table;
}

class Network {
  private readonly kernel: Kernel<Functions, "inputs" | "outputs", "targets" | "contexts">;
  private readonly stride: number;

  constructor(
    private readonly options: SkipGramOptions,
    private readonly random: Random,
  ) {
    const { vocabulary, size } = options;
    this.stride = padded(size);
    this.kernel = loadKernel(base64, {
      floats: { inputs: vocabulary * this.stride, outputs: vocabulary * this.stride },
      integers: { targets: 1 + NOISE_WORDS, contexts: 2 * WINDOW },
    });
    for (const row of this.inputRows()) for (let at = 0; at < size; at++) row[at] = (2 * random.next() - 1) / size;
  }

  train(text: Uint32Array, noise: Uint32Array, rate: number): void {
    const { random } = this;
    const { trainWindow } = this.kernel.functions;
    const { targets, contexts } = this.kernel.integers;
    const inputsAt = this.kernel.floats.inputs.byteOffset;
    const outputsAt = this.kernel.floats.outputs.byteOffset;
    const targetsAt = targets.byteOffset;
    const contextsAt = contexts.byteOffset;
    const strideBytes = this.stride * CELL_BYTES;
    for (let centre = 0; centre < text.length; centre++) {
      targets[0] = text[centre];
      for (let target = 1; target <= NOISE_WORDS; target++) targets[target] = noise[random.below(noise.length)];
      const radius = 1 + random.below(WINDOW);
      const end = Math.min(text.length, centre + radius + 1);
      let count = 0;
      for (let at = Math.max(0, centre - radius); at < end; at++) if (at !== centre) contexts[count++] = text[at];
      trainWindow(inputsAt, outputsAt, strideBytes, targetsAt, contextsAt, contextsAt + count * CELL_BYTES, rate);
    }
  }

  vectors(): Vectors {
    return joinVectors(this.options.size, this.inputRows());
  }

  private inputRows(): Float32Array[] {
    const { vocabulary, size } = this.options;
    const { inputs } = this.kernel.floats;
    return Array.from({ length: vocabulary }, (_, word) => inputs.subarray(word * this.stride).subarray(0, size));
  }
}
