import { fileURLToPath } from "node:url";
import { defineConfig } from "vitest/config";

export default defineConfig({
  resolve: {
    // Tests import the package by name and get the source. Those that start a process get the build.
    alias: [{ find: /^lenkit(\/\w+)?$/, replacement: `${fileURLToPath(new URL("src", import.meta.url))}$1/index.ts` }],
  },
  test: {
    include: ["test/**/*.test.{js,ts}"],
    setupFiles: ["test/helpers/setup.js"],
    // By default, one core is left idle.
    maxWorkers: "100%",
    execArgv: ["--expose-gc"],
    // These only guard against a hang, so they allow for a very busy machine.
    testTimeout: 600_000,
    hookTimeout: 600_000,
    expect: { poll: { timeout: 120_000 } },
    coverage: { include: ["src/**/*.ts"], reporter: [["text", { skipFull: true, maxCols: 140 }], "html"] },
  },
});
