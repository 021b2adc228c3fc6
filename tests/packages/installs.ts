// The package as users get it: built from the working tree, and installed in empty folders.
import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import {
  cpSync,
  existsSync,
  readFileSync,
  realpathSync,
  symlinkSync,
  writeFileSync,
} from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { childEnv, ROOT, tempDir } from "../support/programs.ts";

export const MANIFEST = JSON.parse(readFileSync(join(ROOT, "package.json"), "utf8"));

// What `npm test` says of its own project would mislead the installs. Its network settings stay.
const OWN_PROJECT = /^(?:npm_(?!config_)|npm_config_(?:local_prefix|user_agent)$|INIT_CWD$)/;
const ENV = Object.fromEntries(
  Object.entries(childEnv({ XDBG_CACHE_DIR: tempDir(), DENO_NO_UPDATE_CHECK: "1" }))
    .filter(([name]) => !OWN_PROJECT.test(name)),
);

/** Runs a shell line, which must end with `code`, and gives all that it printed. */
export async function sh(cwd: string, line: string, { env = {}, code = 0 } = {}) {
  const child = spawn("/bin/sh", ["-c", line], {
    cwd,
    env: { ...ENV, ...env },
    stdio: ["ignore", "pipe", "pipe"],
    timeout: 300_000,
  });
  let output = "";
  for (const stream of [child.stdout, child.stderr]) {
    stream.setEncoding("utf8").on("data", (text) => output += text);
  }
  const ended = await new Promise((done) => child.on("close", done));
  assert.equal(ended, code, `${line}\n${output}`);
  return output;
}

export function write(folder: string, files: Record<string, string>) {
  for (const [name, text] of Object.entries(files)) writeFileSync(join(folder, name), text);
}

/** A `PATH` that has Bun and no Node. */
export function bunOnlyPath() {
  const folder = tempDir();
  symlinkSync(realpathSync(join(ROOT, "node_modules/.bin/bun")), join(folder, "bun"));
  return folder;
}

export const COMMIT =
  "git -c user.name=test -c user.email=test@localhost -c commit.gpgsign=false commit -q";

/** A repository whose one commit is the working tree, so that uncommitted changes are tested. */
export async function repository() {
  const folder = tempDir();
  const names = await sh(ROOT, "git ls-files -z --cached --others --exclude-standard");
  for (const name of names.split("\0").filter((name) => name && existsSync(join(ROOT, name)))) {
    cpSync(join(ROOT, name), join(folder, name));
  }
  await sh(folder, `git init -q && git add -A && ${COMMIT} -m Snapshot`);
  symlinkSync(join(ROOT, "node_modules"), join(folder, "node_modules"));
  return { folder, url: `git+${pathToFileURL(folder)}` };
}

/** The path of the tarball that `npm pack` makes there. */
export async function pack(folder: string) {
  const destination = tempDir();
  await sh(folder, `npm pack --silent --pack-destination "${destination}"`);
  return join(destination, `x-debug-${MANIFEST.version}.tgz`);
}

const ADD = { npm: "npm install --no-audit --no-fund --prefer-offline", bun: "bun add" };

/** A new project with the package, its optional peer, and the README's example as `app.ts`. */
export async function install(installer: keyof typeof ADD, from: string, more: string[] = []) {
  const folder = tempDir();
  const [, example] = /^```ts\n([^]*?)^```/m.exec(readFileSync(join(ROOT, "README.md"), "utf8"));
  write(folder, { "package.json": '{"type":"module"}', "app.ts": example });
  const others = ["@opentelemetry/api-logs", "@types/node"]
    .map((name) => `${name}@${MANIFEST.devDependencies[name]}`);
  await sh(folder, `${ADD[installer]} "${from}" ${[...others, ...more].join(" ")}`);
  return folder;
}
