/** The preload of `xdbg pdb`: it says where the inspector is, and waits for the debugger. */
import { writeFileSync } from "node:fs";
import process from "node:process";
import { readEnv, runtime } from "../../runtime/platform.ts";
import { setAttachment } from "./attachment.ts";
import { openInspector } from "./open_inspector.ts";
import { URL_FILE_VARIABLE } from "./variables.ts";

const urlFile = readEnv(URL_FILE_VARIABLE);
if (urlFile) {
  // Workers and forks inherit the preload, and must not wait for a debugger too.
  delete process.env[URL_FILE_VARIABLE];
  const inspector = openInspector();
  setAttachment({ kind: "script", isLive: () => true });
  // Otherwise Node says that it is waiting for the debugger to disconnect.
  if (runtime === "node") process.on("exit", inspector.close);
  writeFileSync(urlFile, `${inspector.url}\n`);
  inspector.waitForDebugger();
}
