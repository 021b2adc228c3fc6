/** Values of the text format, back into nodes. */
import { unescapeText } from "../values/escape.ts";
import { MASK } from "../values/spans.ts";
import type { Omission, ValueNode } from "../values/value_node.ts";
import type { Lines } from "./lines.ts";

const OMISSION =
  /\.\.\. (\d+) more (member|character|byte)s? \((?:raise (\w+)|set DETAIL to full)\)$/;
const DUMP_LINE = /^(?:Offset {4}|[\dA-F]{8,} {2})[\dA-F]{2} /;
/** A summary can quote a string that has the same word in it. */
const WARNING = /(?<=[ [{(])"(?:[^"\\]|\\.)*"| WARNING: /g;
const DEEPEST = 500;

function omission([, count, unit, limit = "DETAIL"]: RegExpExecArray): Omission {
  return { count: Number(count), unit: `${unit}s`, limit } as Omission;
}

function warningAt(text: string): number {
  if (!text.includes(" WARNING: ")) return -1;
  return [...text.matchAll(WARNING)].find(([found]) => found[0] === " ")?.index ?? -1;
}

/** Reads `text`, which is what follows the arrow. */
function describe(node: ValueNode, text: string): void {
  const cut = OMISSION.exec(text.slice(-80));
  if (cut?.[2] === "character") {
    node.omitted = omission(cut);
    text = text.slice(0, -cut[0].length - 1);
  }
  if (node.type === "string" && text.startsWith(' "')) {
    node.text = unescapeText(text.slice(2, -1));
    return;
  }
  const warning = warningAt(text);
  if (warning >= 0) node.warning = unescapeText(text.slice(warning + " WARNING: ".length));
  if (warning !== 0 && text !== "") {
    node.text = unescapeText(text.slice(1, warning < 0 ? undefined : warning));
  }
  if (node.text === MASK) node.redacted = true;
  if (node.warning?.endsWith(" is empty")) node.children = [];
}

/** Reads a value from `body`, which is `(type) -> …`, and from the lines below it. */
export function parseBody(name: string, body: string, lines: Lines, indent: string): ValueNode {
  const arrow = body.indexOf(") ->");
  const node: ValueNode = { name, type: unescapeText(body.slice(1, Math.max(arrow, 1))) };
  // An editor or a terminal may have padded the line. A string has its own spaces inside quotes.
  describe(node, body.slice(arrow + ") ->".length).trimEnd());
  const inner = `${indent}  `;
  for (let line; (line = lines.peekFilled())?.startsWith(inner) && indent.length < DEEPEST;) {
    const rest = line!.slice(inner.length);
    const cut = rest.startsWith("... ") ? OMISSION.exec(rest.trimEnd()) : null;
    if (cut?.index === 0) {
      lines.next();
      node.omitted = omission(cut);
    } else if (!node.children && /^\d+ bytes?\b/.test(node.text ?? "") && DUMP_LINE.test(rest)) {
      node.hexdump = `${node.hexdump ?? ""}${lines.next().slice(inner.length)}\n`;
    } else (node.children ??= []).push(parseValue(lines, inner));
  }
  if (node.children && /^(?:Array|Set)$/.test(node.type)) node.list = true;
  return node;
}

/** Reads the value that starts on the next line, as `label: name (type) -> …`. */
export function parseValue(lines: Lines, indent: string, label: string = ""): ValueNode {
  const text = lines.joined(indent).slice(label.length);
  const open = Math.max(0, text.lastIndexOf(" (", text.indexOf(") ->")));
  const node = parseBody(unescapeText(text.slice(0, open)), text.slice(open + 1), lines, indent);
  if (label && lines.peekFilled()?.startsWith(`${indent}END of ${label}`)) lines.joined(indent);
  return node;
}

/** Reads values for as long as lines start with `indent` and `label`. */
export function parseValues(lines: Lines, indent: string, label: string = ""): ValueNode[] {
  const nodes: ValueNode[] = [];
  while (lines.peekFilled()?.startsWith(indent + label)) {
    nodes.push(parseValue(lines, indent, label));
  }
  return nodes;
}
