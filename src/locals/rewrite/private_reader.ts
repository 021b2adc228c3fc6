/** Lets a class's `#private` fields be read from outside. */
import { GENERATED_PREFIX } from "../../captures/code_map.ts";
import { STATE_KEY } from "../../runtime/process_state.ts";
import { READERS } from "../../values/private_fields.ts";
import type { Plan } from "./plan.ts";
import { keyName, type Node } from "./syntax_tree.ts";

const OBJECT = `${GENERATED_PREFIX}a`;
const LOOK_UP = `${GENERATED_PREFIX}w`;
/** Starts the name of each member that is added to a class. */
export const ADDED_MEMBER = `#${GENERATED_PREFIX}f`;

/** Deno has by now turned `accessor a` into `#___private_a_1`, and `accessor #a` into `#__a_1`. */
function shownName(plan: Plan, name: string): string {
  if (plan.host !== "deno") return name;
  return name.replace(/^#___private_(.+)_\d+$/, "$1").replace(/^#__(.+)_\d+$/, "#$1");
}

/** Private methods and accessors are code, and are never run. */
function nativeFields(plan: Plan, members: readonly Node[]): string[] {
  return members
    .filter((member) => member.key?.type === "PrivateName" && !member.static && !member.declare)
    .filter((member) => /Property$/.test(member.type))
    // The getter of a decorated `accessor` may be anyone's, and Bun 1.3 loses the name of any.
    .filter(({ type, decorators }) =>
      type !== "ClassAccessorProperty" || (plan.host !== "bun" && !decorators?.length)
    )
    .map(({ key }) => keyName(key))
    .map((name) => `${name} in ${OBJECT}&&["${shownName(plan, name)}",${OBJECT}.${name}]`);
}

/** The `WeakMap` and the name of a field, from the call by which tsc or esbuild sets it up. */
function loweredField({ callee, arguments: given }: Node, owner: string): [string, string] | [] {
  if (given?.[0]?.type !== "ThisExpression") return [];
  if (callee.name === "__privateAdd") {
    const map: string = given[1]?.name ?? "";
    return map.startsWith("_") ? [map, map.slice(1)] : [];
  }
  const map: string = keyName(callee) === "set" ? callee.object?.name ?? "" : "";
  const prefix = owner ? `_${owner}_` : /^_[A-Z][^_]*_/.exec(map)?.[0];
  const isField = prefix && map.startsWith(prefix) && !map.endsWith("_accessor_storage");
  return isField ? [map, map.slice(prefix.length)] : [];
}

function loweredFields(members: readonly Node[], owner: string): string[] {
  const body: Node[] = members.find((member) => member.kind === "constructor")?.body?.body ?? [];
  return body.flatMap(({ expression }) => expression?.expressions ?? expression ?? [])
    .map((call: Node) => loweredField(call, owner))
    .flatMap(([map, name]) => map ? [`${LOOK_UP}(${OBJECT},"#${name}",${map})`] : []);
}

const isDecorated = (node: Node): boolean => node.decorators?.length > 0;

/** Bun 1.3 moves the static blocks out of such a class, and leaves the private names in it. */
function losesStaticBlocks(type: Node): boolean {
  const members: Node[] = type.body.body;
  return !members.some(isDecorated) &&
    (isDecorated(type) || members.some((member) => member.type === "ClassAccessorProperty"));
}

/** Bun lets code use such a class above its declaration, unless it has a static block. */
function mayBeHoisted(plan: Plan, type: Node): boolean {
  return plan.at.frame.fn === 0 && type.type === "ClassDeclaration" && !!type.id &&
    !type.superClass && !type.body.body.some(isDecorated);
}

/** The members that run `register`: as the class is defined, or else as an instance is made. */
function addedMembers(plan: Plan, type: Node, register: (owner: string) => string): string {
  const name: string | undefined = type.id?.name;
  if (plan.host === "bun" && losesStaticBlocks(type)) {
    return name ? `${ADDED_MEMBER}2=(()=>{${register(name)}})();` : "";
  }
  // A bundler keeps a class that has a static block, even if it is unused.
  const isLate = plan.built
    ? !!name && !isDecorated(type)
    : plan.host === "bun" && mayBeHoisted(plan, type);
  if (!isLate) return `static{${register("this")}}`;
  const once = `${name}.${ADDED_MEMBER}1`;
  return `static ${ADDED_MEMBER}1=()=>{${once}=null;${register(name!)}};` +
    `${ADDED_MEMBER}2=${once}?.();`;
}

/** Plans the code by which a class registers a reader of its fields. */
export function planPrivateReader(plan: Plan, type: Node): void {
  const members: Node[] = type.body.body;
  const name: string = type.id?.name ?? "";
  const fields = [
    ...nativeFields(plan, members),
    ...loweredFields(members, name.replace(/^_/, "")),
  ];
  if (fields.length === 0 || type.declare) return;
  const readers = `globalThis[globalThis.Symbol.for("${STATE_KEY}")].${READERS}`;
  const register = (owner: string): string =>
    `try{${readers}.set(${owner}.prototype,(${OBJECT},${LOOK_UP})=>[${fields.join()}])}` +
    `catch(${plan.dialect.error}){${plan.dialect.error}=0}`;
  const code = addedMembers(plan, type, register);
  // First, since a static field may already make an instance.
  const at = type.body.start + 1;
  plan.edits.push({ start: at, end: at, text: () => ["", code] });
}
