import { playwright } from "@vitest/browser-playwright";
import { defineConfig } from "vitest/config";
import { chromiumOptions } from "./chromium.ts";

const testTimeout = 120_000;

export default defineConfig({
  test: {
    projects: [
      { test: { name: "system", include: ["test-system/**/*.test.ts"], testTimeout } },
      {
        test: {
          name: "library",
          // The other two start processes.
          include: ["test/library/*.test.ts", "!**/{docs,rules-server}.test.ts"],
          testTimeout,
          browser: {
            enabled: true,
            headless: true,
            screenshotFailures: false,
            fileParallelism: false,
            provider: playwright({ launchOptions: chromiumOptions() }),
            instances: [{ browser: "chromium" }],
          },
        },
      },
    ],
  },
});
