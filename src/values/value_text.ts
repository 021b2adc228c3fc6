/** A value as lines of the text log. */
import { escapeText } from "./escape.ts";
import type { Omission, ValueNode } from "./value_node.ts";

const STRING_HEAD = ' (string) -> "';

function omissionText({ count, unit, limit }: Omission): string {
  const remedy = limit === "DETAIL" ? "set DETAIL to full" : `raise ${limit}`;
  return `... ${count} more ${count === 1 ? unit.slice(0, -1) : unit} (${remedy})`;
}

/**
 * The lines `<indent>name (type) -> …`, each ending in LF, with members two spaces deeper. With a
 * label the name reads `label: name`, and a value of several lines ends with `END of label: name`.
 */
export function valueText(node: ValueNode, indent: string, label?: string): string {
  const name = (label ? label + ": " : "") + escapeText(node.name, indent + "    ");
  const body = valueBody(node, indent);
  const lines = `${indent}${name} ${body}`;
  if (!label || body.indexOf("\n") === body.length - 1) return lines;
  return `${lines}${indent}END of ${name}\n`;
}

/** The same lines as {@link valueText} from `(type) -> …` on, for the end of a header line. */
export function valueBody(node: ValueNode, indent: string): string {
  return body(node, indent + "  ", indent + "    ");
}

/** What follows the name of a primitive that needs nothing but its text. */
function plainHead(node: ValueNode): string | undefined {
  if (node.text === undefined || node.redacted || node.omitted || node.children) return undefined;
  if (node.type === "string") return STRING_HEAD;
  if (node.type === "number") return " (number) -> ";
  return node.type === "boolean" ? " (boolean) -> " : undefined;
}

/** Joining pieces is most of the cost, so the end of a line and the next indent go in as one. */
function memberLines(children: readonly ValueNode[], indent: string, inner: string): string {
  const deeper = inner + "  ";
  const afterPlain = "\n" + indent;
  const afterString = '"' + afterPlain;
  let lines = "";
  let lead = indent;
  for (const child of children) {
    const head = plainHead(child);
    lines = lines + lead + escapeText(child.name, deeper);
    if (head) {
      lines = lines + head + escapeText(child.text!, deeper);
      lead = head === STRING_HEAD ? afterString : afterPlain;
    } else {
      lines = lines + " " + body(child, inner, deeper);
      lead = indent;
    }
  }
  return lines + (lead === indent ? "" : lead === afterString ? '"\n' : "\n");
}

/** A broken line goes on at `deeper`, so that it cannot pass for a member, which is at `inner`. */
function body(node: ValueNode, inner: string, deeper: string): string {
  const { text, omitted, children } = node;
  let lines = "(" + escapeText(node.type, deeper) + ") ->";
  if (text !== undefined) {
    const escaped = escapeText(text, deeper);
    lines += node.type === "string" && !node.redacted ? ' "' + escaped + '"' : " " + escaped;
  }
  if (omitted?.unit === "characters") lines += " " + omissionText(omitted);
  if (node.warning !== undefined) {
    lines += " WARNING: " + escapeText(node.warning.trimStart(), deeper);
  }
  lines += "\n";
  if (node.hexdump) {
    lines += inner + node.hexdump.slice(0, -1).replaceAll("\n", "\n" + inner) + "\n";
  }
  if (children) lines += memberLines(children, inner, deeper);
  if (omitted && omitted.unit !== "characters") lines += inner + omissionText(omitted) + "\n";
  return lines;
}
