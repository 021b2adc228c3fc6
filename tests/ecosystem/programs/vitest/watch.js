// Runs one file in watch mode, changes a module that it imports, and ends after the second run.
import { readFileSync, writeFileSync } from "node:fs";
import { startVitest } from "vitest/node";

let runs = 0;
let finish;
const rerun = new Promise((resolve) => finish = resolve);
const counter = { onTestRunEnd: () => void (++runs === 2 && finish()) };
const vitest = await startVitest("test", ["mocks"], {
  watch: true,
  reporters: ["default", counter],
});
const source = readFileSync("cart.ts", "utf8");
writeFileSync("cart.ts", `// One line more.\n${source.replace("= rateOf", "= 10 * rateOf")}`);
await rerun;
await vitest.close();
