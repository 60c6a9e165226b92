import { describe, expect, it } from "vitest";
import { loadModel, saveModel } from "../../lib/studies/model-file.ts";
import type { ModelOutput, StoredModel } from "../../lib/studies/study.ts";

async function saved(model: object, alter = (text: string) => text) {
  let text = "";
  const put: ModelOutput["put"] = async (_, bytes) => {
    text = alter(Buffer.from(bytes).toString());
  };
  await saveModel({ put } as ModelOutput, model);
  return { card: { study: "demo" }, get: async () => Buffer.from(text) } as unknown as StoredModel;
}

describe("a model file", () => {
  it("gives back typed arrays exactly, also views of larger ones", async () => {
    const model = {
      trees: [{ values: Float32Array.of(1, 0.1, -3).subarray(1), columns: Int16Array.of(-1) }],
      name: "x",
    };
    expect(await loadModel(await saved(model))).toEqual(model);
  });

  it("is taken through the migrations that came after it, and no others", async () => {
    const migrations = [1, 2].map((step) => (model: number[]) => [...model, step]);
    expect(await loadModel(await saved([]), migrations)).toEqual([1, 2]);
    expect(await loadModel(await saved([], (text) => text.replace("1", "2")), migrations)).toEqual([2]);
  });

  it("says what to do when it is damaged or from another version", async () => {
    await expect(loadModel(await saved({}, (text) => text.slice(0, -1)))).rejects.toThrow(
      /damaged.*songlake train demo/,
    );
    await expect(loadModel(await saved({}, (text) => text.replace("1", "2")))).rejects.toThrow("format version 2");
  });
});
