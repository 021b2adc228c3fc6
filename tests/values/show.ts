import { Redactor } from "../../src/values/redaction.ts";
import { type Limits, Snapshot } from "../../src/values/snapshot.ts";
import type { ValueNode } from "../../src/values/value_node.ts";
import { valueText } from "../../src/values/value_text.ts";

/** The default settings. */
export const LIMITS: Limits = {
  maxDepth: 11,
  maxItems: 1000,
  maxString: 10_000,
  maxValues: 10_000,
  dumpBytes: true,
  dumpBytesLength: 512,
  redactor: new Redactor(true),
};

/** The finished nodes of one record. */
export function nodes(values: Record<string, unknown>, limits: Partial<Limits> = {}): ValueNode[] {
  const snapshot = new Snapshot({ ...LIMITS, ...limits }, "inspect");
  const taken = snapshot.takeAll(Object.entries(values));
  snapshot.finish();
  return taken;
}

/** The text of one record. */
export function show(values: Record<string, unknown>, limits: Partial<Limits> = {}): string {
  return nodes(values, limits).map((node) => valueText(node, "")).join("");
}

/** How many values a node holds, itself included. */
export function count(node: ValueNode): number {
  return (node.children ?? []).reduce((sum, child) => sum + count(child), 1);
}
