// Projects in which the tarball of the working tree is installed beside the pinned packages.
import * as fs from "node:fs";
import { dirname, join } from "node:path";
import process from "node:process";
import { pack, repository, sh } from "../../packages/installs.ts";
import { ROOT } from "../../support/programs.ts";
import { cached, fingerprint } from "./cache.ts";

const PROGRAMS = join(ROOT, "tests/ecosystem/programs");
const PINS = ["package.json", "package-lock.json"];
const PINS_ID = fingerprint(PROGRAMS, PINS);
const SOURCE_ID = fingerprint(ROOT, [
  ...["package.json", "mod.ts", "src", "bin", "scripts/tsconfig.build.json"],
  ...["as_ascii", "build", "join_modules", "packed_manifest"].map((name) => `scripts/${name}.mjs`),
]);

// With no install scripts, no package can download or compile a binary.
const NPM_FLAGS = "--ignore-scripts --no-audit --no-fund --prefer-offline";

function pinnedPackages() {
  return cached(`packages-${PINS_ID}`, async (folder) => {
    for (const name of PINS) fs.copyFileSync(join(PROGRAMS, name), join(folder, name));
    await sh(folder, `npm ci ${NPM_FLAGS}`);
  });
}

/** Hard links, because runtimes resolve a symbolic link to a place that lacks our package. */
function linkTree(from: string, to: string) {
  fs.mkdirSync(to, { recursive: true });
  for (const entry of fs.readdirSync(from, { withFileTypes: true })) {
    const [source, target] = [join(from, entry.name), join(to, entry.name)];
    if (entry.isDirectory()) linkTree(source, target);
    else if (entry.isSymbolicLink()) fs.symlinkSync(fs.readlinkSync(source), target);
    else if (entry.name !== ".package-lock.json") fs.linkSync(source, target);
  }
}

async function installTarball(folder: string) {
  const tarball = await pack((await repository()).folder);
  fs.writeFileSync(join(folder, "package.json"), "{}");
  // Shallow: our dependencies stay within our folder, and cannot displace a pinned package.
  await sh(folder, `npm install ${NPM_FLAGS} --install-strategy=shallow --no-save "${tarball}"`);
}

/** The folder whose `node_modules` has `@x/debug` and the pinned packages. Do not change them. */
export function installation() {
  return cached(`installed-${PINS_ID}-${SOURCE_ID}`, async (folder) => {
    const [packages] = await Promise.all([pinnedPackages(), installTarball(folder)]);
    linkTree(join(packages, "node_modules"), join(folder, "node_modules"));
    fs.copyFileSync(join(PROGRAMS, "package.json"), join(folder, "package.json"));
  });
}

const made: string[] = [];
process.on("exit", () => {
  if (process.env.KEEP_PROJECTS) return;
  for (const folder of made) fs.rmSync(folder, { recursive: true, force: true });
});

/**
 * A new folder within the installation, with a copy of `programs/<name>` if that is given, and then
 * `files`. It has the package.json of programs/ unless these replace it.
 */
export async function project(name?: string, files: Record<string, string> = {}) {
  const folder = fs.mkdtempSync(join(await installation(), "project-"));
  made.push(folder);
  fs.copyFileSync(join(PROGRAMS, "package.json"), join(folder, "package.json"));
  if (name) fs.cpSync(join(PROGRAMS, name), folder, { recursive: true });
  for (const [path, text] of Object.entries(files)) {
    fs.mkdirSync(dirname(join(folder, path)), { recursive: true });
    fs.writeFileSync(join(folder, path), text);
  }
  return folder;
}
