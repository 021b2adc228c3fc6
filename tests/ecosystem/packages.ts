// Programs on much-used packages, each with and without the preload.
import assert from "node:assert/strict";
import { describe, it } from "node:test";
import { assertSame, assertVariable, assertWorks, SIDE_BY_SIDE } from "./support/comparison.ts";
import { assertGolden } from "./support/golden.ts";
import { launch, requests } from "./support/launch.ts";
import { project } from "./support/project.ts";
import { BUN, command, DENO, label, NODE_24, RUNTIMES } from "./support/runtimes.ts";

/** For packages whose `engines`, or a dependency's, leave out Node 20. */
const NEWER = [DENO, BUN, NODE_24];
const GOLDEN = ["express", "fastify", "hono", "elysia", "nestjs", "zod", "axios", "drizzle"];
const ownEntry = (runtime) => [`${runtime.name}.ts`];
const compiledForNode = (entry) => (runtime) =>
  runtime.name === "node" ? ["--enable-source-maps", "dist/main.js"] : [entry];

/** By the name of the folder in programs/. Each logs an error whose frames hold `variable`. */
const PROGRAMS = {
  express: {
    visit: requests("/", "/orders/1", ["/orders", { item: "cup" }], "/orders/9", "/none"),
    statuses: [302, 200, 201, 500, 404],
    variable: "id (number) -> 9",
  },
  fastify: {
    visit: requests(
      "/stock/kettle",
      ["/stock/cup", { count: 2 }],
      ["/stock/cup", {}],
      "/stock/pan",
    ),
    statuses: [200, 201, 400, 500],
    variable: 'item (string) -> "pan"',
  },
  hono: {
    on: NEWER,
    args: ownEntry,
    visit: requests(
      "/books/dune",
      ["/books", { title: "Emma" }],
      ["/books", {}],
      "/titles",
      "/books/x",
    ),
    statuses: [200, 201, 422, 200, 500],
    variable: 'slug (string) -> "x"',
  },
  elysia: {
    on: NEWER,
    args: ownEntry,
    visit: requests(
      "/search?q=tea",
      ["/raw", { id: 7 }],
      ["/hook", { id: 7 }],
      ["/plans", { name: "solo", seats: 1 }],
      ["/plans", { name: "solo" }],
      "/plans/free",
    ),
    statuses: [200, 200, 200, 201, 422, 500],
    variable: 'name (string) -> "free"',
  },
  nestjs: {
    args: compiledForNode("main.ts"),
    visit: requests("/cats/0", ["/cats", { name: "Kit" }], "/cats/first", "/cats/9"),
    statuses: [200, 201, 400, 500],
    prints: /^CatsController needs CatsService$/m,
    variable: "index (number) -> 9",
  },
  zod: { prints: /must cost something/, variable: "line (string) -> " },
  drizzle: { prints: /"bank","balance":6.*"shop","balance":14/, variable: "amount (number) -> 99" },
  bcrypt: {
    args: () => ["main.cjs"],
    prints: /^\$2b\$04\$[^]*matches: true/,
    variable: 'settings (string) -> "none"',
  },
  awilix: { prints: /^20 USD for 10 EUR$/m, variable: 'target (string) -> "XXX"' },
  lodash: {
    args: () => ["main.cjs"],
    prints: /^Oslo=8;Rome=4;\n5 2 true false\ntrue false\n/,
    variable: 'city (string) -> "Lima"',
  },
  react: {
    args: compiledForNode("main.tsx"),
    prints: /&lt;milk&gt;.*250.*NOK/,
    variable: 'label (string) -> "gift"',
  },
  axios: { prints: /\/users[^]*shop[^]*status code 404/, variable: 'path (string) -> "/missing"' },
  commander: {
    on: NEWER,
    args: () => ["main.js", "split", "90", "--people", "0"],
    prints: /Usage: bill[^]*Splitting 90 by 0/,
    code: 3,
    variable: "people (bigint) -> 0n",
  },
  ws: { prints: /^sum 6\n4000 TypeError\n$/, variable: 'message (string) -> "{}"' },
  pino: {
    prints: /INFO: \[north\] charged[^]*ERROR: \[north\] Cannot charge/,
    variable: "cents (number) -> -1",
  },
  rxjs: { prints: /^2,6,2,6,RangeError$/m, variable: "reading (bigint) -> 0n" },
  ajv: {
    args: () => ["main.cjs"],
    prints: /^true No errors\nfalse .*weight must be > 0/,
    variable: 'field (string) -> "sender"',
  },
  graphql: { on: NEWER, prints: /"initials":"M\.S".*\n2\n1\n$/, variable: "id (number) -> 7" },
  workerpool: {
    args: () => ["main.cjs"],
    prints: /^55\nHELLO\nCannot count to -1\n$/,
    variable: "input (number) -> -1",
  },
};

/** Each run has a new copy of the program, since some write files. */
async function run(name, runtime, preload) {
  const { args = () => ["main.js"], visit } = PROGRAMS[name];
  const cwd = await project(name);
  if (args(runtime).includes("dist/main.js")) {
    const { code, stdout } = await launch(["tsc", "--noResolve"], { cwd });
    assert.equal(code, 0, stdout);
  }
  return await launch(await command(runtime, args(runtime), { preload }), { cwd, visit });
}

describe("the preload changes nothing", SIDE_BY_SIDE, () => {
  for (const [name, program] of Object.entries(PROGRAMS)) {
    for (const runtime of program.on ?? RUNTIMES) {
      it(`${name} on ${label(runtime)}`, async () => {
        const plain = await run(name, runtime, false);
        assertWorks(plain, program);
        const preloaded = await run(name, runtime, true);
        assertSame(preloaded, plain);
        assertVariable(preloaded, plain, program.variable);
        if (GOLDEN.includes(name) && runtime.name !== "node") {
          assertGolden(`${name}.${runtime.name}`, preloaded.log);
        }
      });
    }
  }
});
