import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { chromium } from "playwright-core";

/** The browser that CHROMIUM names, or else the one on the PATH. */
export function chromiumOptions() {
  const onPath = process.env.PATH.split(delimiter).map((folder) => join(folder, "chromium"));
  const executablePath = process.env.CHROMIUM ?? onPath.find((path) => existsSync(path));
  if (!executablePath) throw new Error("these tests need chromium on the PATH, or a browser named in CHROMIUM");
  return { executablePath, args: ["--disable-gpu", "--disable-quic"] };
}

export function launchChromium() {
  return chromium.launch(chromiumOptions());
}
