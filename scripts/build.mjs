// Compiles the library into dist/, which every runtime loads from a tarball. npm runs this as `prepare`.
import { spawnSync } from "node:child_process";
import { cpSync, rmSync } from "node:fs";
import { createRequire } from "node:module";
import { resolve } from "node:path";
import process from "node:process";
import { fileURLToPath } from "node:url";
import { leadBunToBuild } from "./packed_manifest.mjs";

const root = resolve(fileURLToPath(new URL("../", import.meta.url)));
const { INIT_CWD, npm_command, npm_config_global } = process.env;

// A clone runs from its source. For a git dependency, npm runs `prepare` once more, as it packs.
const isInstallingTools = ["ci", "install"].includes(npm_command) && INIT_CWD === root &&
  !npm_config_global;

async function finish(dist) {
  // Bundlers drop whole modules, so they get them unjoined.
  const filter = (path) => !path.endsWith(".d.ts");
  for (const name of ["mod.js", "src"]) {
    cpSync(resolve(dist, name), resolve(dist, "modules", name), { recursive: true, filter });
  }
  const { joinModules } = await import("./join_modules.mjs");
  await joinModules(dist);
  if (["pack", "publish"].includes(npm_command)) leadBunToBuild();
}

if (!isInstallingTools) {
  const tsc = createRequire(import.meta.url).resolve("typescript/bin/tsc");
  rmSync(resolve(root, "dist"), { recursive: true, force: true });
  // Checking is the job of `npm run check`, and would make every install from git wait for it.
  const args = [tsc, "--project", "scripts/tsconfig.build.json", "--noCheck"];
  process.exitCode = spawnSync(process.execPath, args, { cwd: root, stdio: "inherit" }).status ?? 1;
  if (process.exitCode === 0) await finish(resolve(root, "dist"));
}
