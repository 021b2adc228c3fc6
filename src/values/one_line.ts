/** A value on one line, much as it would be written in JavaScript. */
import { escapeText } from "./escape.ts";
import { ONLY_PRIVATE, type ValueNode } from "./value_node.ts";

/** A line, and whether it shows all that the node holds. */
export interface Line {
  text: string;
  complete: boolean;
}

const BARE_NAME = /^(?:#?[A-Za-z_$][\w$]*|\d+)$/;
const MORE = "...";

function flat(text: string): string {
  const escaped = escapeText(text, "");
  return escaped.includes("\n") ? escaped.replaceAll("\n", "\\n") : escaped;
}

function quoted(text: string): string {
  return `"${flat(text).replaceAll('"', '\\"')}"`;
}

function leaf(node: ValueNode, width: number): Line {
  const isString = node.type === "string" && !node.redacted;
  const source = node.text ?? `[${node.type}]`;
  const show = isString ? quoted : flat;
  const isSize = /^\d+ bytes?/.test(source) && !isString;
  const isState = source.startsWith("<") && node.type === "Promise";
  const isClosed = source === ONLY_PRIVATE && !isString;
  const prefix = isSize || isState || isClosed ? flat(node.type) + " " : "";
  const whole = prefix + show(source.slice(0, width + 1));
  if (whole.length <= width && node.omitted?.unit !== "characters") {
    return { text: whole, complete: !node.hexdump && !node.warning && !node.omitted };
  }
  for (let end = Math.min(source.length, width - MORE.length); end > 0;) {
    const text = prefix + show(source.slice(0, end).replace(/[\ud800-\udbff]$/, "")) + MORE;
    if (text.length <= width) return { text, complete: false };
    end -= Math.ceil((text.length - width) / 6);
  }
  return { text: MORE, complete: false };
}

function container(node: ValueNode, children: readonly ValueNode[], width: number): Line {
  const type = node.type === (node.list ? "Array" : "Object") ? "" : flat(node.type) + " ";
  const head = type + (node.text === undefined ? "" : flat(node.text) + " ");
  const [open, close] = node.list
    ? ["[", "]"]
    : children.length || node.omitted
    ? ["{ ", " }"]
    : ["{", "}"];
  let text = head + open;
  let complete = true;
  let shown = 0;
  for (const child of children) {
    const name = BARE_NAME.test(child.name) ? child.name : quoted(child.name);
    const lead = (shown > 0 ? ", " : "") + (node.list && /^\d/.test(name) ? "" : name + ": ");
    const isLast = shown === children.length - 1 && !node.omitted;
    const room = width - text.length - lead.length - close.length - (isLast ? 0 : MORE.length + 2);
    const item = room > 0 ? oneLine(child, room) : undefined;
    if (!item || (item.text === MORE && !item.complete)) break;
    text += lead + item.text;
    complete &&= item.complete;
    shown++;
  }
  if (shown < children.length || node.omitted) {
    text += (shown > 0 ? ", " : "") + MORE;
    complete = false;
  }
  text += close;
  return text.length <= width ? { text, complete } : { text: MORE, complete: false };
}

/** One escaped line of at most `maxWidth` characters, or `...` where nothing fits. */
export function oneLine(node: ValueNode, maxWidth: number): Line {
  return node.children ? container(node, node.children, maxWidth) : leaf(node, maxWidth);
}
