// Takes the screenshot of docs/report.md.
// Usage: node --import ./tests/support/node_typescript.mjs tests/browser/screenshot.ts
// Then make it small: pngquant --force --ext .png --nofs 128 docs/report.png
import { join } from "node:path";
import { ROOT } from "../support/programs.ts";
import { launch, visit } from "./chromium.ts";
import { reportOf, sampleRecords } from "./sample_log.ts";

const path = join(ROOT, "docs/report.png");
const browser = await launch();
try {
  await visit(browser, reportOf(sampleRecords()), (page) => page.screenshot({ path }));
} finally {
  await browser.close();
}
