import { type Kernel, loadKernel, padded } from "../kernel.ts";
import type { SparseRow } from "../sparse/linear-model.ts";
import { countOf, type Vectors } from "../vectors/vectors.ts";
import base64 from "./lda.wasm";

const CELL_BYTES = 4;

interface Functions {
  infer(
    beta: number,
    stride: number,
    words: number,
    counts: number,
    length: number,
    prior: number,
    gamma: number,
    theta: number,
    ratios: number,
    blocks: number,
  ): void;
  collect(sums: number, stride: number, words: number, length: number, theta: number, ratios: number): void;
  expDigammas(values: number, results: number, length: number): void;
}

/** Latent Dirichlet allocation by variational Bayes. A document is a row of word counts. */
export class TopicModel {
  private readonly kernel: Kernel<
    Functions,
    "beta" | "sums" | "gamma" | "theta" | "counts" | "ratios" | "blocks",
    "words"
  >;
  private readonly topics: number;
  private readonly words: number;
  private readonly stride: number;
  /** Of both Dirichlet distributions. */
  private readonly prior: number;

  /** `lambda` has a vector per word: its count in each topic, plus the prior. `learn` changes it in place. */
  constructor(readonly lambda: Vectors) {
    this.topics = lambda.size;
    this.words = countOf(lambda);
    this.stride = padded(this.topics);
    this.prior = 1 / this.topics;
    const { words, stride } = this;
    this.kernel = loadKernel(base64, {
      floats: {
        beta: words * stride,
        sums: words * stride,
        gamma: stride,
        theta: stride,
        counts: words,
        ratios: words,
        blocks: padded(words) * stride,
      },
      integers: { words },
    });
    this.refreshBeta();
  }

  /** Each topic's share of the document. */
  mixOf(document: SparseRow): Float32Array {
    this.infer(document);
    const { gamma } = this.kernel.floats;
    let total = 0;
    for (let topic = 0; topic < this.topics; topic++) total += gamma[topic];
    const mix = new Float32Array(this.topics);
    for (let topic = 0; topic < this.topics; topic++) mix[topic] = gamma[topic] / total;
    return mix;
  }

  /** Moves the topics by `rate` towards what they would be if the corpus were `copies` copies of the batch. */
  learn(batch: readonly SparseRow[], copies: number, rate: number): void {
    const { beta, sums, theta, ratios } = this.kernel.floats;
    const { collect } = this.kernel.functions;
    const wordsAt = this.kernel.integers.words.byteOffset;
    sums.fill(0);
    for (const document of batch) {
      const length = this.infer(document);
      collect(sums.byteOffset, theta.byteLength, wordsAt, length, theta.byteOffset, ratios.byteOffset);
    }
    const { values } = this.lambda;
    for (let word = 0, at = 0; word < this.words; word++) {
      for (let cell = word * this.stride, end = cell + this.topics; cell < end; cell++, at++) {
        values[at] += rate * (this.prior + copies * sums[cell] * beta[cell] - values[at]);
      }
    }
    this.refreshBeta();
  }

  /** For each topic, the probability of each word. */
  probabilities(): Float64Array[] {
    const { values } = this.lambda;
    return Array.from(this.totals(), (total, topic) =>
      new Float64Array(this.words).map((_, word) => values[word * this.topics + topic] / total),
    );
  }

  /** Returns the length of the document's arrays in bytes. */
  private infer({ columns, values }: SparseRow): number {
    const { beta, gamma, theta, counts, ratios, blocks } = this.kernel.floats;
    const { words } = this.kernel.integers;
    words.set(columns);
    counts.set(values);
    const length = columns.length * CELL_BYTES;
    this.kernel.functions.infer(
      beta.byteOffset,
      gamma.byteLength,
      words.byteOffset,
      counts.byteOffset,
      length,
      this.prior,
      gamma.byteOffset,
      theta.byteOffset,
      ratios.byteOffset,
      blocks.byteOffset,
    );
    return length;
  }

  private totals(): Float32Array {
    const totals = new Float64Array(this.topics);
    const { values } = this.lambda;
    for (let at = 0; at < values.length; )
      for (let topic = 0; topic < this.topics; topic++) totals[topic] += values[at++];
    return Float32Array.from(totals);
  }

  /** beta = exp(E[log p(word | topic)]), and 0 in the padding, so that no word falls into a topic that is not there. */
  private refreshBeta(): void {
    const { beta, gamma: scales } = this.kernel.floats;
    const { expDigammas } = this.kernel.functions;
    const { values } = this.lambda;
    for (let row = 0, at = 0; at < values.length; row += this.stride) {
      for (let topic = 0; topic < this.topics; topic++) beta[row + topic] = values[at++];
    }
    scales.set(this.totals());
    expDigammas(beta.byteOffset, beta.byteOffset, beta.byteLength);
    expDigammas(scales.byteOffset, scales.byteOffset, scales.byteLength);
    scales.fill(Number.POSITIVE_INFINITY, this.topics);
    for (let row = 0; row < beta.length; row += this.stride) {
      for (let topic = 0; topic < this.stride; topic++) beta[row + topic] /= scales[topic];
    }
  }
}
