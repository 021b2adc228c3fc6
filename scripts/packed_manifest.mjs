// package.json leads Bun to the source, because Bun builds nothing when it installs from git. The
// joined build loads much faster, so a tarball's manifest goes without that condition. npm packs
// the file as it is on disk, and then runs this script as `postpack` to put the original back.
import { copyFileSync, existsSync, readFileSync, renameSync, writeFileSync } from "node:fs";
import process from "node:process";
import { fileURLToPath } from "node:url";

const manifest = new URL("../package.json", import.meta.url);
const original = new URL("../package.json.original", import.meta.url);

/** Changes package.json until `postpack` runs. */
export function leadBunToBuild() {
  const packed = JSON.parse(readFileSync(manifest, "utf8"));
  // A pack that was interrupted has left the true one there.
  if (!existsSync(original)) copyFileSync(manifest, original);
  for (const conditions of Object.values(packed.exports)) delete conditions.bun;
  writeFileSync(manifest, `${JSON.stringify(packed, null, 2)}\n`);
}

if (process.argv[1] === fileURLToPath(import.meta.url) && existsSync(original)) {
  renameSync(original, manifest);
}
