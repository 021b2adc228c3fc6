// Gives the package another name in every file that git tracks: node scripts/rename.mjs @scope/name
import { execFileSync } from "node:child_process";
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import process from "node:process";
import { fileURLToPath } from "node:url";

/** What both JSR and npm accept. */
const VALID = /^@(?=[^/]{2,20}\/.{2,58}$)[a-z\d]+(?:-[a-z\d]+)*\/[a-z][a-z\d]*(?:-[a-z\d]+)*$/;
/**
 * What follows the name in a `Symbol.for` key. Keys stay, so that copies under different names
 * still share one state and log a crash once, and users' classes keep their `repr` method.
 */
const KEY_ENDING = String.raw`\\?\.[a-z]|/pdb/attachment`;

const root = fileURLToPath(new URL("../", import.meta.url));
const [name = "", ...extra] = process.argv.slice(2);
if (!VALID.test(name) || extra.length > 0) {
  console.error(
    "Cannot rename the package: expected @scope/name in lower case, with a scope of 2 to 20 " +
      `characters and a name of 2 to 58, got "${[name, ...extra].join(" ")}"`,
  );
  process.exit(2);
}

const old = JSON.parse(readFileSync(join(root, "package.json"), "utf8")).name;
const [from, to] = [old, name].map((full) => full.slice(1).split("/"));
// In a regular expression the slash has a backslash before it.
const mention = new RegExp(String.raw`@${from[0]}(\\*/)${from[1]}(?![\w-]|${KEY_ENDING})`, "g");
const tarball = new RegExp(String.raw`\b${from.join("-")}(?=-\S+\.tgz)`, "g");

const files = execFileSync("git", ["ls-files", "-z"], { cwd: root, encoding: "utf8" })
  .split("\0").filter((file) => file !== "").map((file) => join(root, file)).filter(existsSync);
let changed = 0;
for (const file of files) {
  // As Latin-1, every other byte is written back as it was.
  const text = readFileSync(file, "latin1");
  const renamed = text.replace(mention, `@${to[0]}$1${to[1]}`).replace(tarball, to.join("-"));
  if (renamed === text || text.includes("\0")) continue;
  writeFileSync(file, renamed, "latin1");
  changed++;
}
console.log(`Renamed ${old} to ${name} in ${changed} files. Now run: npx deno fmt`);
