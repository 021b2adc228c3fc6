/** The preload of `xdbg pdb`: it says where the inspector is, and waits for the debugger. */
import { writeFileSync } from "node:fs";
import inspector from "node:inspector";
import process from "node:process";
import { readEnv } from "../../runtime/platform.ts";
import { openInspector } from "./open_inspector.ts";

const urlFile = readEnv("XDBG_PDB_URL_FILE");
if (urlFile) {
  // Workers and forks inherit the preload, and must not wait for a debugger too.
  delete process.env.XDBG_PDB_URL_FILE;
  writeFileSync(urlFile, `${openInspector()}\n`);
  inspector.waitForDebugger();
}
