import { defineConfig } from "vitest/config";
import { BUILT, nativeTools } from "./test/support/native-tools.ts";
import { BUSY_HOST_FLAGS } from "./tools/platform/tuning.ts";

export default defineConfig({
  plugins: [nativeTools(import.meta.dirname)],
  test: {
    server: { deps: { external: [new RegExp(BUILT)] } },
    include: ["test/**/*.test.ts"],
    // Test files share a worker, so the built-ins and the kernel are compiled once for each.
    isolate: false,
    maxWorkers: "100%",
    execArgv: [...BUSY_HOST_FLAGS],
    // Tests are bounded in steps or virtual time. This only ends one that has hung.
    testTimeout: 120_000,
  },
});
