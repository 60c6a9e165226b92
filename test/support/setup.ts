import { afterAll, vi } from "vitest";
import { removeTemporaryFolders } from "./folders.ts";

// Test files share a process and its modules. Only this file is run again for each, so it tidies up between them.
afterAll(() => {
  removeTemporaryFolders();
  vi.unstubAllEnvs();
});
