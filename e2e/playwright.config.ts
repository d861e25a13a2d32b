import { defineConfig } from "@playwright/test";

// `cargo xtask` names the binary and the browser.
export default defineConfig({
  fullyParallel: true,
  forbidOnly: true,
  workers: 2,
  timeout: 90_000,
  expect: { timeout: 15_000 },
  reporter: "list",
  use: {
    viewport: { width: 1280, height: 720 },
    launchOptions: {
      executablePath: process.env.CHROMIUM,
      args: ["--disable-background-networking", "--disable-quic"],
    },
  },
  testDir: process.env.POINTWORK_SUITE ?? "tests",
  testMatch: /\.spec\.ts$/,
});
