import { defineConfig } from "vitest/config";

export default defineConfig({
  test: {
    include: ["test/**/*.test.ts"],
    // Test files share a worker, so the built-ins and the kernel are compiled once for each.
    isolate: false,
    maxWorkers: "100%",
    // Tests are bounded in steps or virtual time. This only ends one that has hung.
    testTimeout: 120_000,
  },
});
