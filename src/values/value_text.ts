/** A value as lines of the text log. */
import { escapeText } from "./escape.ts";
import { built, utf8, type Utf8Buffer } from "./utf8_buffer.ts";
import type { Omission, ValueNode } from "./value_node.ts";

const [LF, SPACE, QUOTE] = [0x0a, 0x20, 0x22];

let heads: Record<"string" | "number" | "boolean", Uint8Array> | undefined;

function omissionText({ count, unit, limit }: Omission): string {
  const remedy = limit === "DETAIL" ? "set DETAIL to full" : `raise ${limit}`;
  return `... ${count} more ${count === 1 ? unit.slice(0, -1) : unit} (${remedy})`;
}

/**
 * The lines `<indent>name (type) -> …`, each ending in LF, with members two spaces deeper. With a
 * label the name reads `label: name`, and a value of several lines ends with `END of label: name`.
 */
export function valueText(node: ValueNode, indent: string, label?: string): string {
  return built((out) => {
    const name = (label ? label + ": " : "") + escapeText(node.name, indent + "    ");
    out.addText(indent);
    out.addText(name);
    out.addByte(SPACE);
    const start = out.length;
    addBody(out, node, indent + "  ");
    if (label && out.bytes.indexOf(LF, start) < out.length - 1) {
      out.addText(`${indent}END of ${name}\n`);
    }
  });
}

/** The same lines as {@link valueText} from `(type) -> …` on, for the end of a header line. */
export function valueBody(node: ValueNode, indent: string): string {
  return built((out) => addBody(out, node, indent + "  "));
}

/** A broken line goes on deeper than `inner`, so that it cannot pass for a member. */
function addEscaped(out: Utf8Buffer, text: string, inner: string): void {
  if (!out.addIfPlain(text)) out.addText(escapeText(text, inner + "  "));
}

/** All between the name and the text of a primitive that needs nothing else. */
function plainHead(node: ValueNode): Uint8Array | undefined {
  if (node.text === undefined || node.redacted || node.omitted || node.children) return undefined;
  heads ??= {
    string: utf8(' (string) -> "'),
    number: utf8(" (number) -> "),
    boolean: utf8(" (boolean) -> "),
  };
  if (node.type === "string") return heads.string;
  if (node.type === "number") return heads.number;
  return node.type === "boolean" ? heads.boolean : undefined;
}

function addMembers(out: Utf8Buffer, members: readonly ValueNode[], indent: string): void {
  const inner = indent + "  ";
  for (let at = 0; at < members.length; at++) {
    const member = members[at];
    const head = plainHead(member);
    if (!out.addIfPlain(indent)) out.addText(indent);
    addEscaped(out, member.name, inner);
    if (head) {
      out.addBytes(head);
      addEscaped(out, member.text!, inner);
      if (head === heads!.string) out.addByte(QUOTE);
      out.addByte(LF);
    } else {
      out.addByte(SPACE);
      addBody(out, member, inner);
    }
  }
}

/** `inner` is the indent of the node's members. */
function addBody(out: Utf8Buffer, node: ValueNode, inner: string): void {
  const { type, text, omitted, warning, hexdump, children } = node;
  out.addIfPlain("(");
  addEscaped(out, type, inner);
  out.addIfPlain(") ->");
  if (text !== undefined) {
    const isQuoted = type === "string" && !node.redacted;
    out.addByte(SPACE);
    if (isQuoted) out.addByte(QUOTE);
    addEscaped(out, text, inner);
    if (isQuoted) out.addByte(QUOTE);
  }
  if (omitted?.unit === "characters") out.addText(" " + omissionText(omitted));
  if (warning !== undefined) addEscaped(out, " WARNING: " + warning.trimStart(), inner);
  out.addByte(LF);
  if (hexdump) out.addText(inner + hexdump.slice(0, -1).replaceAll("\n", "\n" + inner) + "\n");
  if (children) addMembers(out, children, inner);
  if (omitted && omitted.unit !== "characters") out.addText(inner + omissionText(omitted) + "\n");
}
