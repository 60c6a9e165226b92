import { delimiter, join } from "node:path";
import { installFromConda } from "./conda.ts";

const PACKAGES = [
  "python=3.11",
  "python-duckdb",
  "scikit-learn",
  "pandas",
  "pyarrow",
  "gensim",
  "pyspark",
  "openjdk=17",
];

/** Vowpal Wabbit's build has its own versions of Python's libraries, and imports what setuptools 80 has dropped. */
const VOWPAL_WABBIT_PACKAGES = ["python=3.11", "vowpalwabbit", "python-duckdb", "setuptools<80"];

export interface Peers {
  python: string;
  /** The environment to run it in, which finds the peers' own Java. */
  env: NodeJS.ProcessEnv;
}

/** Installs the programs that Songlake is compared with, once. */
export function installPeers(): Peers {
  return peersIn(installFromConda("peers", PACKAGES));
}

export function installVowpalWabbit(): Peers {
  return peersIn(installFromConda("vowpal-wabbit", VOWPAL_WABBIT_PACKAGES));
}

function peersIn(prefix: string): Peers {
  const PATH = `${join(prefix, "bin")}${delimiter}${process.env.PATH}`;
  return {
    python: join(prefix, "bin", "python"),
    env: { ...process.env, PATH, JAVA_HOME: join(prefix, "lib", "jvm") },
  };
}
