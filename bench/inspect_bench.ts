import { inspect } from "node:util";
import { Redactor } from "../src/values/redaction.ts";
import { type Limits, Snapshot } from "../src/values/snapshot.ts";
import { valueText } from "../src/values/value_text.ts";
import { compare } from "./compare.ts";

const limits: Limits = {
  maxDepth: 11,
  maxItems: 1000,
  maxString: 10_000,
  maxValues: 10_000,
  dumpBytes: true,
  dumpBytesLength: 512,
  redactor: new Redactor(true),
};

function inspection(value: unknown): number {
  const snapshot = new Snapshot(limits, "inspect");
  const node = snapshot.take("value", value);
  snapshot.finish();
  // Reading a character makes the engine join the pieces, as writing the text would.
  return valueText(node, "").charCodeAt(100);
}

const nested = {
  orders: Array.from({ length: 11 }, (_, id) => ({
    id,
    customer: `Customer ${id}`,
    paid: id % 2 === 0,
    total: id * 12.5,
    note: null,
    tags: ["gift", "express"],
  })),
};
const flat = Object.fromEntries(
  Array.from({ length: 100 }, (_, index) => [`field${index}`, index % 2 ? index : `text ${index}`]),
);

for (const [shape, value] of Object.entries({ nested, flat })) {
  compare({
    name: `inspecting 100 values, ${shape}`,
    cases: {
      "@x/debug": () => inspection(value),
      "node:util inspect": () => inspect(value, { depth: limits.maxDepth }).charCodeAt(100),
    },
    target: { speedup: 1 },
  });
}
