import { defineConfig } from "vitest/config";

export default defineConfig({
  test: {
    include: ["test/**/*.test.ts"],
    // Tests are bounded in steps or virtual time. This only ends one that has hung.
    testTimeout: 120_000,
  },
});
