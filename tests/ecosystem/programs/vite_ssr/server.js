// Renders a page, changes its source, and renders it again.
import { readFileSync, writeFileSync } from "node:fs";
import process from "node:process";
import { Debug } from "@x/debug";
import xdbg from "@x/debug/plugin";
import { createServer } from "vite";

const vite = await createServer({
  plugins: process.env.PLAIN ? [] : [xdbg.vite()],
  server: { middlewareMode: true, ws: false },
  appType: "custom",
  logLevel: "error",
});
const load = process.argv[2] === "runner"
  ? (path) => vite.environments.ssr.runner.import(path)
  : (path) => vite.ssrLoadModule(path);

async function show() {
  const { render } = await load("/page.tsx");
  console.log(render("tea"));
  try {
    render("");
  } catch (error) {
    Debug.debugException(error);
  }
}

await show();
const source = readFileSync("page.tsx", "utf8");
writeFileSync("page.tsx", `// Two lines\n// more.\n${source.replace("250", "300")}`);
while (!(await load("/page.tsx")).render("tea").includes("300")) {
  await new Promise((resolve) => setTimeout(resolve, 20));
}
await show();
await vite.close();
