// Folders that take long to make, kept between runs and shared by the suite's files.
import { createHash } from "node:crypto";
import * as fs from "node:fs";
import { homedir } from "node:os";
import { join } from "node:path";
import process from "node:process";

const MAX_UNUSED_MS = 7 * 24 * 3600 * 1000;

// Outside the checkout, or programs would find its packages and its deno.json.
const CACHE = join(process.env.XDG_CACHE_HOME || join(homedir(), ".cache"), "xdbg-ecosystem");
fs.mkdirSync(CACHE, { recursive: true });
for (const path of fs.readdirSync(CACHE).map((name) => join(CACHE, name))) {
  const used = fs.statSync(path, { throwIfNoEntry: false })?.mtimeMs;
  if (Date.now() - used > MAX_UNUSED_MS) fs.rmSync(path, { recursive: true, force: true });
}

const started = new Map<string, Promise<string>>();

async function make(folder: string, fill: (folder: string) => Promise<unknown>) {
  if (!fs.existsSync(folder)) {
    const draft = fs.mkdtempSync(`${folder}.draft-`);
    try {
      await fill(draft);
      fs.renameSync(draft, folder);
    } catch (error) {
      fs.rmSync(draft, { recursive: true, force: true });
      // Another run may have finished the same work first.
      if (!fs.existsSync(folder)) throw error;
    }
  }
  fs.utimesSync(folder, new Date(), new Date());
  return fs.realpathSync(folder);
}

/** The cached folder `name`. If it is missing, `fill` makes it; a failure leaves none. */
export function cached(name: string, fill: (folder: string) => Promise<unknown>) {
  if (!started.has(name)) started.set(name, make(join(CACHE, name), fill));
  return started.get(name);
}

/** A short hash of the names and contents of files and folders within `root`. */
export function fingerprint(root: string, names: string[]) {
  const hash = createHash("sha256");
  const add = (name: string) => {
    const path = join(root, name);
    if (fs.statSync(path).isFile()) hash.update(`${name}\0`).update(fs.readFileSync(path));
    else for (const child of fs.readdirSync(path).sort()) add(join(name, child));
  };
  names.forEach(add);
  return hash.digest("hex").slice(0, 12);
}
