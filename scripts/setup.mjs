// Installs the pinned tools, Deno and Bun among them, when they are missing or out of date.
import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import process from "node:process";

const root = new URL("../", import.meta.url);

function readJson(path) {
  try {
    return JSON.parse(readFileSync(new URL(path, root), "utf8"));
  } catch {
    return undefined;
  }
}

const { dependencies, devDependencies } = readJson("package.json");
const { packages } = readJson("package-lock.json");
const current = Object.keys({ ...dependencies, ...devDependencies }).every((name) =>
  readJson(`node_modules/${name}/package.json`)?.version ===
    packages[`node_modules/${name}`]?.version
);

if (!current) {
  console.error("Installing the development tools (once)...");
  const { status } = spawnSync("npm", ["ci", "--include=dev", "--no-audit", "--no-fund"], {
    cwd: root,
    stdio: ["ignore", 2, 2],
    shell: process.platform === "win32",
  });
  process.exit(status ?? 1);
}
