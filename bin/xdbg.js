#!/usr/bin/env node
// Starts `xdbg` from the source or the build, whichever this runtime can load. It is JavaScript
// because Bun builds nothing when it installs from git.
import { spawn } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import process from "node:process";
import { isatty } from "node:tty";
import { fileURLToPath } from "node:url";

const source = new URL("../src/cli/xdbg.ts", import.meta.url);
const build = new URL("../dist/src/cli/xdbg.js", import.meta.url);

function handToBun() {
  const args = [fileURLToPath(source), ...process.argv.slice(2)];
  const child = spawn("bun", args, { stdio: "inherit" });
  for (const signal of ["SIGHUP", "SIGINT", "SIGQUIT", "SIGTERM"]) {
    // A terminal sends these two to Bun as well, and twice would mean two presses of the key.
    const isShared = isatty(0) && (signal === "SIGINT" || signal === "SIGQUIT");
    process.on(signal, () => isShared || child.kill(signal));
  }
  child.on("error", () => {
    console.error("xdbg: this copy has no build and needs Bun: put bun on the PATH, or use npm");
    process.exitCode = 1;
  });
  child.on("exit", (code, signal) => {
    process.exitCode = code ?? 1;
    if (signal) process.removeAllListeners(signal).kill(process.pid, signal);
  });
}

/** Bun runs the form that a program's own imports get: the build only in a tarball. */
function forBun() {
  const manifest = JSON.parse(readFileSync(new URL("../package.json", import.meta.url), "utf8"));
  return manifest.exports["./cli"].bun ? source : build;
}

if (process.versions.bun) await import(forBun().href);
else if (existsSync(build)) await import(build.href);
else handToBun();
