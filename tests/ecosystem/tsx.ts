// tsx beside the preload: in each order, for both kinds of project, on every version of Node.
import { join } from "node:path";
import { describe, it } from "node:test";
import { assertWorks, SIDE_BY_SIDE } from "./support/comparison.ts";
import { launch } from "./support/launch.ts";
import { installation, project } from "./support/project.ts";
import { command, label, NODE_20, NODE_24 } from "./support/runtimes.ts";
import { assertAsPromised, VERSIONS } from "./support/versions.ts";

const OURS = "--import=@x/debug/register";
const TSX = "--import=tsx";
const CLI = join(await installation(), "node_modules/.bin/tsx");

/** Node's flags, and then those in NODE_OPTIONS. The plain run leaves `OURS` out. */
const WAYS = {
  "tsx first": [[TSX, OURS], []],
  "tsx second": [[OURS, TSX], []],
  "tsx's command under NODE_OPTIONS": [[CLI], [OURS]],
};
const MORE_WAYS = {
  "tsx's command with --import": [[CLI, OURS], []],
  "tsx under NODE_OPTIONS": [[TSX], [OURS]],
  "tsx in NODE_OPTIONS": [[OURS], [TSX]],
};

/** What `typeof require` is in each type of project. */
const TYPES = { commonjs: "function", module: "undefined" };

async function run(node, type, way, preload) {
  const [flags, options] = way.map((list) => list.filter((flag) => preload || flag !== OURS));
  const cwd = await project("tsx", { "package.json": JSON.stringify({ type }) });
  const env = { NODE_OPTIONS: options.join(" "), TSX_DISABLE_CACHE: "1" };
  const outcome = await launch(await command(node, [...flags, "main.ts"]), { cwd, env });
  assertWorks(outcome, { prints: RegExp(`^Open 30 each, as ${TYPES[type]}\ninvoice.ts:12\n$`) });
  return outcome;
}

const NODES = [{ ...NODE_20, variables: "all" }, ...VERSIONS.filter(({ name }) => name === "node")];

describe("tsx and the preload work together", SIDE_BY_SIDE, () => {
  for (const node of NODES) {
    const isMain = [NODE_20, NODE_24].some(({ version }) => version === node.version);
    for (const [name, way] of Object.entries({ ...WAYS, ...isMain && MORE_WAYS })) {
      for (const type of Object.keys(TYPES)) {
        it(`${name}, type ${type}, on ${label(node)}`, async () => {
          const plain = await run(node, type, way, false);
          const preloaded = await run(node, type, way, true);
          assertAsPromised(node, [preloaded, plain], { variable: "people (bigint) -> 0n" });
        });
      }
    }
  }
});
