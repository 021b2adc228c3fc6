/** Follows a chain through captured variables, running no getter, trap or call. */
import type { Variable } from "../../captures/captured_locals.ts";
import { config, limits } from "../../core/state.ts";
import { isProxy } from "../../runtime/introspection.ts";
import { attempt } from "../../runtime/platform.ts";
import { hookOf, lineageOf } from "../../values/lineage.ts";
import { behindProxy } from "../../values/own_proxies.ts";
import { privateMembers } from "../../values/private_fields.ts";
import { isObject, LONGEST_CHAIN } from "../../values/properties.ts";
import { isSecretMember } from "../../values/secret_neighbours.ts";
import type { Chain, Key, Link } from "./chains.ts";

/** A member that a chain has reached. */
export interface Step {
  link: Link;
  key: string;
  value: unknown;
  /** Neither the object nor its prototypes have the key. */
  missing: boolean;
  /** What stands beside it makes it a secret, as `--password` does the next argument. */
  secret?: boolean;
}

/** How far a chain could be followed. */
export interface Followed {
  chain: Chain;
  root: Variable;
  steps: Step[];
  /** The link that cannot have worked: a member of nothing, or a call of what is no function. */
  broken?: Link;
}

type Member = Pick<Step, "value" | "missing" | "secret">;

function memberOf(given: unknown, key: string): Member | undefined {
  const owner: object = Object(behindProxy(given));
  // An object that describes itself may be hiding something.
  if (isProxy(owner) || (typeof given === "object" && hookOf(owner, lineageOf(owner)))) return;
  if (key.startsWith("#") && !Object.hasOwn(owner, key)) {
    const found = config.PRIVATE_FIELDS
      ? privateMembers(owner).filter(([name]) => name === key)
      : [];
    return found.length === 1 ? { value: found[0][1], missing: false } : undefined;
  }
  let holder: object | null = owner;
  for (let step = 0; holder; step++, holder = Object.getPrototypeOf(holder)) {
    if (step >= LONGEST_CHAIN || isProxy(holder)) return undefined;
    const property = Object.getOwnPropertyDescriptor(holder, key);
    if (property) {
      if (!("value" in property)) return undefined;
      const secret = isSecretMember(owner, key, limits().redactor);
      return { value: property.value, missing: false, secret };
    }
  }
  return { value: undefined, missing: true };
}

function keyText(key: Key | undefined, variables: readonly Variable[]): string | undefined {
  if (typeof key !== "object") return key;
  const followed = follow(key.path, variables);
  if (followed?.steps.length !== key.path.links.length) return undefined;
  const value = followed.steps.length > 0 ? followed.steps.at(-1)!.value : followed.root[1];
  if (typeof value === "number") return String(value + key.plus);
  return key.plus !== 0 || isObject(value) || typeof value === "symbol" ? undefined : String(value);
}

/** `undefined` unless the chain starts with one of the variables. */
export function follow(chain: Chain, variables: readonly Variable[]): Followed | undefined {
  const root = variables.find(([name]) => name === chain.root);
  if (!root) return undefined;
  const followed: Followed = { chain, root, steps: [] };
  let value = root[1];
  for (const link of chain.links) {
    const isNothing = value === undefined || value === null;
    if (isNothing && link.optional) break;
    if (link.kind === "call" ? typeof value !== "function" : isNothing) followed.broken = link;
    if (isNothing || (chain.assigned && link === chain.links.at(-1))) break;
    const key = keyText(link.key, variables);
    const member = key === undefined ? undefined : attempt(() => memberOf(value, key));
    if (!member) break;
    followed.steps.push({ link, key: key!, ...member });
    value = member.value;
  }
  return followed;
}
