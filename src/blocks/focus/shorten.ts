/** Shorter forms of a value that has been taken whole. */
import { oneLine } from "../../values/one_line.ts";
import type { Omission, ValueNode } from "../../values/value_node.ts";

/** The keys that lead to what a statement names, each with those that follow it. */
export type Leads = Map<string, Leads>;

const LINE_WIDTH = 110;
const MEMBER_WIDTH = 48;
const LEVELS = 2;
const SHOWN = { items: 5, members: 10, characters: 600, textLines: 8, dumpLines: 5 };
const BARE_NAME = /^(?:[#A-Za-z_$][\w$]*|\d+)$/;

function leftOut(node: ValueNode, count: number, unit: Omission["unit"]): Omission | undefined {
  if (count === 0) return node.omitted;
  return { count: count + (node.omitted?.count ?? 0), unit, limit: "DETAIL" };
}

/** How many members a container has, shown or not. */
export function sizeOf({ children = [], omitted }: ValueNode): number {
  return children.length + (omitted?.unit === "members" ? omitted.count : 0);
}

/** A value in which nothing empty is a warning. Of a large one, `undefined`. */
export function calm(node: ValueNode, room: { values: number }): ValueNode | undefined {
  if (--room.values < 0) return undefined;
  if (node.warning?.endsWith(" is empty")) {
    const empty = node.list ? "[]" : "{}";
    return { name: node.name, type: node.type, text: node.text ? `${node.text} ${empty}` : empty };
  }
  if (!node.children) return node;
  const children: ValueNode[] = [];
  for (const child of node.children) {
    const copy = calm(child, room);
    if (!copy) return undefined;
    children.push(copy);
  }
  return { ...node, children };
}

/** A text, and whether it tells all. */
export interface Summary {
  text: string;
  complete: boolean;
}

/** A member of a value on one line. Below `depth` levels, a container only tells its size. */
function memberSummary(node: ValueNode, depth: number): Summary {
  if (!node.children) return oneLine(node, MEMBER_WIDTH);
  const size = sizeOf(node);
  const inside = depth > 0 || size === 0 ? members(node, MEMBER_WIDTH, depth - 1) : undefined;
  if (inside && (inside.complete || !(node.list || inside.text.startsWith("{ ...")))) {
    return { text: classOf(node) + inside.text, complete: inside.complete };
  }
  const text = node.list ? `[${size} item${size === 1 ? "" : "s"}]` : "{...}";
  return { text: classOf(node) + text, complete: false };
}

function classOf({ type, list }: ValueNode): string {
  return type === (list ? "Array" : "Object") ? "" : `${type} `;
}

function members(node: ValueNode, width: number, depth: number): Summary {
  const parts: string[] = [];
  let [complete, length] = [true, 0];
  for (const child of node.children!) {
    const { text, complete: isWhole } = memberSummary(child, depth);
    const name = BARE_NAME.test(child.name) ? child.name : JSON.stringify(child.name);
    const part = node.list && /^\d/.test(name) ? text : `${name}: ${text}`;
    if ((length += part.length + 2) > width) break;
    parts.push(part);
    complete &&= isWhole;
  }
  const more = sizeOf(node) - parts.length;
  if (more > 0) parts.push(depth < LEVELS ? "..." : `... ${more} more`);
  const inside = parts.join(", ");
  const text = node.list ? `[${inside}]` : inside ? `{ ${inside} }` : "{}";
  return { text: node.text ? `${node.text} ${text}` : text, complete: complete && more === 0 };
}

/** A value on one line, much as it would be written in JavaScript. */
export function summary(node: ValueNode): Summary {
  if (!node.children) return oneLine(node, LINE_WIDTH);
  const { text, complete } = members(node, LINE_WIDTH, LEVELS);
  return { text: classOf(node) + text, complete };
}

function cutText(node: ValueNode, characters: number, lines: number): ValueNode {
  const { text = "" } = node;
  const kept = text.slice(0, characters).split("\n", lines).join("\n")
    .replace(/[\ud800-\udbff]$/, "");
  if (kept.length >= text.length) return node;
  return { ...node, text: kept, omitted: leftOut(node, text.length - kept.length, "characters") };
}

/** A node that takes one line, and whether it tells all. */
export function flattened(node: ValueNode): [ValueNode, complete: boolean] {
  const { name, type, text } = node;
  if (node.hexdump) return [{ name, type, text }, false];
  if (!node.children) {
    const cut = cutText(node, LINE_WIDTH, 1);
    return [cut, cut === node];
  }
  const line = members(node, LINE_WIDTH, LEVELS);
  return [
    { name, type, text: line.text.slice(0, 2 * LINE_WIDTH).replaceAll("\n", " ") },
    line.complete,
  ];
}

function cutDump(node: ValueNode): ValueNode {
  const lines = node.hexdump!.split("\n").slice(0, -1);
  if (lines.length <= SHOWN.dumpLines) return node;
  // Each line starts with the offset of its first byte.
  const count = parseInt(node.text!) - parseInt(lines[SHOWN.dumpLines], 16);
  const hexdump = `${lines.slice(0, SHOWN.dumpLines).join("\n")}\n`;
  return { ...node, hexdump, omitted: { count, unit: "bytes", limit: "DETAIL" } };
}

/**
 * A large value opened along `leads`, with a line for each of their first neighbours. `reached`
 * gives a member that the snapshot's own bounds have left out.
 */
export function opened(
  node: ValueNode,
  leads: Leads,
  reached: (lead: Leads) => ValueNode | undefined,
): ValueNode {
  if (node.hexdump) return cutDump(node);
  if (!node.children) return cutText(node, SHOWN.characters, SHOWN.textLines);
  if (sizeOf(node) === 0) return flattened(node)[0];
  const children: ValueNode[] = [];
  for (const [key, lead] of leads) {
    const child = node.children.find(({ name }) => name === key) ??
      (node.omitted ? reached(lead) : undefined);
    if (child) children.push(opened(child, lead, reached));
  }
  const most = node.list ? SHOWN.items - 2 * Math.min(children.length, 1) : SHOWN.members;
  const others = node.children.slice(0, most + leads.size).filter(({ name }) => !leads.has(name));
  children.push(...others.slice(0, most).map((child) => flattened(child)[0]));
  const count = sizeOf(node) - children.length;
  const omitted: Omission | undefined = count > 0
    ? { count, unit: "members", limit: "DETAIL" }
    : undefined;
  return { ...node, children, omitted };
}
