import { type Branch, close, grow, type Grower } from "./branch.ts";
import { viewBytes } from "./bytes.ts";
import { Concealed } from "./concealed.ts";
import { insideHook, runHook } from "./hooks.ts";
import {
  chained,
  type Contents,
  INSTANCE,
  type Kind,
  listed,
  type Member,
  type Members,
  PLAIN,
  type Reader,
} from "./kind.ts";
import { type Limits, MAX_DEPTH_LIMIT } from "./limits.ts";
import { hookOf, type Lineage, lineageOf } from "./lineage.ts";
import type { Masker } from "./masker.ts";
import { typeName } from "./members.ts";
import { dataMembers } from "./object_shape.ts";
import { oneLine } from "./one_line.ts";
import { behindProxy } from "./own_proxies.ts";
import { belongsToLibrary } from "./ownership.ts";
import { functionText, primitiveText } from "./primitive_text.ts";
import { hasPrivateFields, privateMembers } from "./private_fields.ts";
import { isObject, Marker, ownData, ownKeys, readData } from "./properties.ts";
import { namesSecretValue, secretInItem } from "./secret_neighbours.ts";
import type { Sharing } from "./sharing.ts";
import { summaryOf } from "./summary.ts";
import { ONLY_PRIVATE, type ValueNode } from "./value_node.ts";

const MANY_KEYS = 256;
const KEY_WIDTH = 80;
const KEY_VALUES = 8;
/** How far from a `value` its `name` may stand among entries, which may come from many frames. */
const NEAR = 3;
/** How deep keys and hooks may nest inside other keys and hooks. */
const DEEPEST_ASIDE = 4;
const NO_ENTRIES: readonly Member[] = [];

/** Turns the live values of one record into nodes. */
export class Walker implements Grower, Reader {
  taken = 0;
  /** Whether an object that belongs to a library gets a summary. */
  summarises = false;
  /** Whether an entry that holds an earlier entry's object is read again, rather than named. */
  repeats = false;
  /** For a saved crash, where each object is opened once and time is short. */
  sharing: Sharing | undefined;
  readonly maxItems: number;
  readonly #limits: Limits;
  readonly #caller: string;
  readonly #masker: Masker;
  readonly #runsHooks: boolean = !insideHook();
  #asides = 0;
  #entries: readonly Member[] = NO_ENTRIES;
  #entry = 0;
  #keys: Map<object, (string | symbol)[]> | undefined;

  constructor(limits: Limits, caller: string, masker: Masker) {
    this.maxItems = limits.maxItems;
    this.#limits = limits;
    this.#caller = caller;
    this.#masker = masker;
  }

  /** One node for each entry. With `alone`, a socket or the like is opened rather than ignored. */
  walk(entries: readonly Member[], alone: boolean, budget: number): ValueNode[] {
    const stop = this.taken + budget;
    const open: Branch[] = [];
    const nodes: ValueNode[] = [];
    let seen: Map<object, string> | undefined;
    for (const [name, value] of entries) {
      const before = open.length;
      this.#entries = entries;
      this.#entry = nodes.length;
      const node = this.#take(name, value, undefined, open, alone);
      nodes.push(node);
      if (open.length === before || entries.length === 1 || this.repeats) continue;
      const first = (seen ??= new Map()).get(value as object);
      if (first === undefined) seen.set(value as object, node.name);
      else {
        open.pop();
        nodes[nodes.length - 1] = { name: node.name, type: node.type, text: `same as ${first}` };
      }
    }
    try {
      grow(open, stop, this);
      close(open, this);
    } catch {
      // The caller had nearly used up the stack. What was taken so far is still good.
    }
    return nodes;
  }

  takeMember(branch: Branch): void {
    // By index, since taking a pair apart goes through its iterator.
    const member = branch.members.next()!;
    const name = member[0];
    const value = member[1];
    const node = typeof name === "number" ? this.#secretItem(branch, name, value) : undefined;
    const keyType = this.sharing?.takeKeyType();
    const child = node ?? this.#take(name, value, branch, branch.open, false);
    branch.node.children!.push(child);
    if (keyType) child.keyType = keyType;
    if (this.sharing?.isLateAfter(child)) this.taken = Number.MAX_SAFE_INTEGER;
  }

  #secretItem(branch: Branch, index: number, item: unknown): ValueNode | undefined {
    const { previous, shown } = branch;
    branch.previous = item;
    if ((typeof previous !== "string" && typeof item !== "string") || !Array.isArray(shown)) return;
    const start = secretInItem(shown, index, previous, item, this.#limits.redactor);
    if (start < 0) return undefined;
    if (start === 0) return this.#take(index, new Concealed(item), branch, branch.open, false);
    this.taken++;
    const node: ValueNode = { name: "" + index, type: "string", text: "" };
    this.#masker.redactFrom(node, item as string, start);
    return node;
  }

  #isSecret(key: string, parent: Branch | undefined): boolean {
    const { redactor } = this.#limits;
    if (!redactor.isValueName(key)) return redactor.masksName(key);
    const neighbours = parent
      ? dataMembers(parent.shown)
      : this.#entries.slice(Math.max(0, this.#entry - NEAR), this.#entry + NEAR + 1);
    return namesSecretValue(neighbours, redactor);
  }

  keys(object: object): readonly (string | symbol)[] {
    const keys = this.#keys?.get(object) ?? ownKeys(object);
    if (keys.length >= MANY_KEYS) (this.#keys ??= new Map()).set(object, keys);
    return keys;
  }

  label(key: unknown): string {
    const text = isObject(key) ? this.#aside(key, KEY_VALUES, KEY_WIDTH) : primitiveText(key);
    this.sharing?.noteKey(key);
    return text;
  }

  /** A value as one line, for a Map key or for a hook that asks. */
  #aside(value: unknown, budget: number, width: number): string {
    if (this.#asides >= DEEPEST_ASIDE || this.taken >= this.#limits.maxValues) {
      return `[${typeName(value)}]`;
    }
    this.#asides++;
    try {
      const nodes = this.walk([[0, value]], false, budget);
      this.#masker.maskRepeats(nodes);
      return oneLine(nodes[0], width).text;
    } finally {
      this.#asides--;
    }
  }

  #take(
    key: string | number,
    value: unknown,
    parent: Branch | undefined,
    open: Branch[],
    alone: boolean,
  ): ValueNode {
    this.taken++;
    let isConcealed = false;
    if (isObject(value)) {
      while (isObject(value) && Concealed.is(value)) [value, isConcealed] = [value.value, true];
      value = behindProxy(value);
    }
    const node: ValueNode = { name: "", type: typeof value, text: "" };
    try {
      const isPlain = typeof key === "number" || this.#limits.redactor.isPlainName(key);
      node.name = isPlain ? "" + key : this.#masker.name(key);
      if ((isConcealed || (!isPlain && this.#isSecret(key, parent))) && canBeSecret(value)) {
        node.type = typeName(value);
        this.#masker.redact(node, value);
      } else if (typeof value === "string") this.#masker.setText(node, value);
      else if (typeof value === "number") node.text = primitiveText(value);
      else if (typeof value === "boolean") node.text = value ? "true" : "false";
      else if (value === null) node.type = node.text = "null";
      else if (typeof value === "object") {
        const sharing = this.#asides === 0 && !Marker.is(value) ? this.sharing : undefined;
        const again = sharing?.reference(node.name, value);
        if (again) return again;
        const taken = this.#object(node.name, value, parent, open, alone);
        sharing?.add(value, taken);
        return taken;
      } else if (typeof value === "function") this.#masker.setText(node, functionText(value));
      else this.#masker.setText(node, primitiveText(value));
    } catch {
      node.text = "[Unreadable]";
    }
    return node;
  }

  #object(
    name: string,
    value: object,
    parent: Branch | undefined,
    open: Branch[],
    alone: boolean,
  ): ValueNode {
    if (Marker.is(value)) return { name, type: value.type, text: value.text };
    const lineage = lineageOf(value);
    const node: ValueNode = { name, type: lineage.type };
    for (let above = parent; above; above = above.parent) {
      if (above.value !== value) continue;
      node.text = above.node.name ? `[Circular: ${above.node.name}]` : "[Circular]";
      return node;
    }
    const depth = parent ? parent.depth + 1 : 0;
    const shown = this.#describe(node, value, lineage, depth);
    if (!shown) return node;
    const shownLineage = shown === value ? lineage : lineageOf(shown);
    const { kind } = shownLineage;
    if (kind.opaque && !alone) {
      node.warning = `Objects instances of ${node.type} are ignored due to deep recursion.`;
      return node;
    }
    const summary = this.summarises ? this.#summary(node, shown, shownLineage) : undefined;
    const { text, members: own } = summary ?? this.#read(kind, shown);
    if (kind.binary) this.#bytes(node, viewBytes(shown), text);
    else if (text !== undefined) this.#masker.setText(node, text);
    if (!own) return node;
    const isPrivate = !summary && kind !== PLAIN && hasPrivateFields(shown);
    const members = isPrivate ? this.#withPrivate(own, shown, shownLineage) : own;
    if (kind.family === "list") node.list = true;
    const isBare = members.left === 0 ||
      (!summary && members === own && kind === INSTANCE && this.#hasOnlyFunctions(shown));
    if (isBare && node.omitted) node.children = [];
    else if (isBare && !kind.family && hasPrivateFields(shown)) node.text = ONLY_PRIVATE;
    else if (isBare) {
      node.children = [];
      node.warning = kind.family
        ? `${name} (${node.type}) is empty`
        : `This instance of ${node.type} is empty`;
    } else if (depth >= this.#limits.maxDepth || depth >= MAX_DEPTH_LIMIT) {
      node.warning = `Recursion limit when calling ${this.#caller}. Skipping.`;
    } else {
      node.children = [];
      open.push({ node, value, shown, previous: undefined, depth, parent, members, open: [] });
    }
    return node;
  }

  /** Lets an object describe itself. Returns the object to show, unless a text says it all. */
  #describe(node: ValueNode, value: object, lineage: Lineage, depth: number): object | undefined {
    const hook = this.#runsHooks && hookOf(value, lineage);
    if (!hook) return value;
    const { maxDepth, maxItems, maxString } = this.#limits;
    const inspect = (inner: unknown): string => this.#aside(inner, maxItems, maxString);
    try {
      const result = runHook(value, hook, maxDepth - depth, inspect);
      if (typeof result === "object" && result !== null) return result;
      if (result === undefined) return value;
      this.#masker.setText(node, isObject(result) ? functionText(result) : primitiveText(result));
      return undefined;
    } catch (error) {
      const message = isObject(error) ? readData(error, "message") : error;
      const detail = typeof message === "string" ? `: ${message}` : "";
      // Not its members instead: the hook may be there to hide them.
      this.#masker.setText(node, `[repr threw ${typeName(error)}${detail}]`);
      return undefined;
    }
  }

  #summary(node: ValueNode, value: object, lineage: Lineage): Contents | undefined {
    try {
      if (!belongsToLibrary(value, lineage)) return undefined;
      const { members, omitted } = summaryOf(value);
      this.#masker.learnInside(value);
      if (omitted > 0) node.omitted = { count: omitted, unit: "members", limit: "DETAIL" };
      return { members: listed(members) };
    } catch {
      // An impostor of a request is shown as any other object.
      return undefined;
    }
  }

  /** A container's fields go first, where its items cannot crowd them out. */
  #withPrivate(own: Members, value: object, { kind, type }: Lineage): Members {
    const { privateFields, redactor } = this.#limits;
    const fields = privateFields === false || redactor.masksName(type) ? [] : privateMembers(value);
    if (fields.length === 0) return own;
    return kind.family ? chained(listed(fields), own) : chained(own, listed(fields));
  }

  #read(kind: Kind, value: object): Contents {
    try {
      return kind.read(value, this);
    } catch {
      return INSTANCE.read(value, this);
    }
  }

  #hasOnlyFunctions(value: object): boolean {
    return this.keys(value).every((key) => typeof ownData(value, key) === "function");
  }

  #bytes(node: ValueNode, bytes: Uint8Array, numbers: string | undefined): void {
    const size = `${bytes.length} byte${bytes.length === 1 ? "" : "s"}`;
    node.text = numbers ? `${size} ${numbers}` : size;
    if (this.#limits.dumpBytes && bytes.length > 0) this.#masker.setDump(node, bytes);
  }
}

/** That a secret is missing is often the bug, and showing so gives nothing away. */
function canBeSecret(value: unknown): boolean {
  if (typeof value === "object") return value !== null && !Marker.is(value);
  return value !== undefined && typeof value !== "boolean" && typeof value !== "function";
}
