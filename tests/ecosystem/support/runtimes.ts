// Versions of Deno, Bun and Node, and how each starts a program.
import { chmodSync, realpathSync } from "node:fs";
import { join } from "node:path";
import process from "node:process";
import { MANIFEST, sh } from "../../packages/installs.ts";
import { ROOT } from "../../support/programs.ts";
import { cached } from "./cache.ts";
import { installation } from "./project.ts";

export interface Runtime {
  name: "deno" | "bun" | "node";
  version: string;
}

export const DENO: Runtime = { name: "deno", version: MANIFEST.devDependencies.deno };
export const BUN: Runtime = { name: "bun", version: MANIFEST.devDependencies.bun };
/** Node 20 has only the hooks that run on another thread, and Node 24 the synchronous ones too. */
export const NODE_20: Runtime = { name: "node", version: "20.20.2" };
export const NODE_24: Runtime = { name: "node", version: "24.21.0" };
export const RUNTIMES = [DENO, BUN, NODE_20, NODE_24];

export const label = ({ name, version }: Runtime) => `${name} ${version}`;

const { platform, arch } = process;

/** The npm package that holds each binary for this machine, and the binary's path in it. */
const BINARIES = {
  deno: [`@deno/${platform}-${arch}${platform === "linux" ? "-glibc" : ""}`, "deno"],
  bun: [`@oven/bun-${platform}-${arch === "arm64" ? "aarch64" : arch}`, "bin/bun"],
  node: [
    `node-${platform === "darwin" && arch === "arm64" ? "bin-" : ""}${platform}-${arch}`,
    "bin/node",
  ],
};

/** The path of a runtime's binary, which is fetched from npm if the machine lacks it. */
export async function binary({ name, version }: Runtime) {
  if (name === "node" && version === process.versions.node) return process.execPath;
  if (version === MANIFEST.devDependencies[name]) {
    return realpathSync(join(ROOT, "node_modules/.bin", name));
  }
  const [npmName, path] = BINARIES[name];
  const folder = await cached(`${name}-${version}`, async (folder) => {
    await sh(folder, `npm pack --loglevel=error --prefer-offline ${npmName}@${version}`);
    await sh(folder, `tar -xzf *.tgz package/${path} && rm *.tgz`);
    chmodSync(join(folder, "package", path), 0o755);
  });
  return join(folder, "package", path);
}

/** The flags that docs/preload.md gives for the installed package. */
export async function preloadFlags({ name }: Runtime) {
  if (name !== "deno") return [name === "bun" ? "--preload" : "--import", "@x/debug/register"];
  const register = "node_modules/@x/debug/dist/src/locals/register.js";
  return ["--preload", join(await installation(), register)];
}

/** The command that runs a program; `args` are further flags, the file and its arguments. */
export async function command(runtime: Runtime, args: string[], { preload = false } = {}) {
  const start = { deno: ["run", "-A"], bun: ["--no-install"], node: [] }[runtime.name];
  return [await binary(runtime), ...start, ...preload ? await preloadFlags(runtime) : [], ...args];
}
