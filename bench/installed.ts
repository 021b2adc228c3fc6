// Projects in which the tarball of the working tree is installed, as a user would have it.
import { spawnSync } from "node:child_process";
import { install, MANIFEST, pack, repository, write } from "../tests/packages/installs.ts";
import { childEnv, RUNTIME } from "../tests/support/programs.ts";

const FLAGS = { deno: ["run", "-A"], bun: ["--no-install"], node: [] }[RUNTIME];

/** The flags that docs/preload.md gives. */
export const PRELOAD: string[] = {
  deno: ["--preload", "./node_modules/@x/debug/dist/src/locals/register.js"],
  bun: ["--preload", "@x/debug/register"],
  node: ["--import", "@x/debug/register"],
}[RUNTIME];

/** Gives a function that runs this runtime, with its arguments, in a project that has `files`. */
export async function installedProject(
  files: Record<string, string>,
  peers: string[] = [],
): Promise<(args: string[], env?: Record<string, string>) => void> {
  const pinned = peers.map((name) => `${name}@${MANIFEST.devDependencies[name]}`);
  const cwd = await install("npm", await pack((await repository()).folder), pinned);
  write(cwd, files);
  return (args, env): void => {
    const options = { cwd, env: childEnv(env), encoding: "utf8" as const };
    const { status, stderr } = spawnSync(RUNTIME, [...FLAGS, ...args], options);
    if (status !== 0 || stderr !== "") throw new Error(`${args.join(" ")} failed: ${stderr}`);
  };
}
