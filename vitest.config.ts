import { defineConfig } from "vitest/config";
import { BaseSequencer, type TestSpecification } from "vitest/node";
import { BUILT, nativeTools } from "./test/support/native-tools.ts";
import { BUSY_HOST_FLAGS } from "./tools/platform/tuning.ts";

const SLOW = /\/(labs|soundness|stress|released|saved)\/[^/]+$|\/(verdicts|in-kernel|effects)\.test\.ts$/;

/** With no earlier run to go by, Vitest starts with the longest texts. A slow file must not be left to the end. */
class SlowFirst extends BaseSequencer {
  override async sort(files: TestSpecification[]): Promise<TestSpecification[]> {
    const rank = ({ moduleId }: TestSpecification): number => (SLOW.test(moduleId) ? 0 : 1);
    return (await super.sort(files)).sort((left, right) => rank(left) - rank(right));
  }
}

export default defineConfig({
  plugins: [nativeTools(import.meta.dirname)],
  test: {
    server: { deps: { external: [new RegExp(BUILT)] } },
    include: ["test/**/*.test.ts"],
    // Test files share a worker, so the built-ins and the kernel are compiled once for each.
    isolate: false,
    maxWorkers: "100%",
    sequence: { sequencer: SlowFirst },
    execArgv: [...BUSY_HOST_FLAGS],
    // Tests are bounded in steps or virtual time. This only ends one that has hung.
    testTimeout: 120_000,
  },
});
