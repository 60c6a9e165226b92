import { SONGLAKE } from "../support/cli.ts";
import { testExplorer } from "./explorer-jobs.ts";

testExplorer(() => SONGLAKE);
