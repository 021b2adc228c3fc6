import { cpSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { LIBRARY, ROOT, tempDir } from "./programs.ts";

/** Makes a second copy of the library, and returns a function that gives the URLs of its files. */
export function copyOfLibrary() {
  const folder = tempDir();
  for (const name of ["mod.ts", "package.json", "src"]) {
    cpSync(join(LIBRARY, name), join(folder, name), { recursive: true });
  }
  symlinkSync(join(ROOT, "node_modules"), join(folder, "node_modules"), "junction");
  return (file: string) => pathToFileURL(join(folder, file)).href;
}
