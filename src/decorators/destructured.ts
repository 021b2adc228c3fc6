/** The names that destructured parameters bind, and the secrets that those names point out. */
import { isProxy } from "../runtime/introspection.ts";
import type { Token } from "../stacks/tokens.ts";
import { Concealed } from "../values/concealed.ts";
import { isObject, ownData } from "../values/properties.ts";
import type { Redactor } from "../values/redaction.ts";
import { elementsOf, type ParameterList } from "./parameter_names.ts";

/** A name, and the keys that lead to its value from the list of arguments. */
export type Binding = readonly [name: string, path: readonly string[]];

function bind(tokens: readonly Token[], at: number, path: readonly string[]): Binding[] {
  const { kind, text } = tokens[at];
  if (kind === "name") return [[text, path]];
  if (text !== "{" && text !== "[" && text !== "(") return [];
  return elementsOf(tokens, at).flatMap((start, index): Binding[] => {
    const first = tokens[start];
    // Where the key is not known, the name stands for the whole of what holds it.
    const whole = (target: number): Binding[] =>
      bind(tokens, target, path).map(([name]) => [name, path]);
    if (first.text === "...") {
      if (text !== "(") return whole(start + 1);
      return bind(tokens, start + 1, []).flatMap(([name, [item, ...rest]]): Binding[] =>
        item === undefined ? [] : [[name, [String(index + Number(item)), ...rest]]]
      );
    }
    if (text !== "{") return bind(tokens, start, [...path, String(index)]);
    if (first.text === "[") return whole(first.pair + 2);
    const key = first.text.replace(/^["']|["']$/g, "");
    return bind(tokens, tokens[start + 1].text === ":" ? start + 2 : start, [...path, key]);
  });
}

/** What a list of parameters binds. A named rest parameter is left out. */
export function bindingsOf(list: ParameterList | undefined): Binding[] {
  return list?.tokens[list.open].text === "(" ? bind(list.tokens, list.open, []) : [];
}

/** A copy along the path, since the program's own objects must stay as they are. */
function conceal(holder: unknown, [key, ...rest]: readonly string[]): unknown {
  if (key === undefined) return new Concealed(holder);
  if (!isObject(holder) || isProxy(holder) || Concealed.is(holder)) return holder;
  const isArray = Array.isArray(holder);
  // An iterable such as a Set gives its items in a way that cannot be followed.
  if (!Object.hasOwn(holder, key)) {
    return !isArray && /^\d+$/.test(key) ? new Concealed(holder) : holder;
  }
  const member = ownData(holder, key);
  if (member === undefined) return holder;
  const copy = Object.setPrototypeOf(isArray ? [] : {}, Object.getPrototypeOf(holder));
  return Object.defineProperties(copy, {
    ...Object.getOwnPropertyDescriptors(holder),
    [key]: { value: conceal(member, rest), enumerable: true },
  });
}

/** The arguments, with each value concealed that a pattern binds to a secret's name. */
export function concealBound(
  args: readonly unknown[],
  bindings: readonly Binding[],
  redactor: Redactor,
): readonly unknown[] {
  for (const [name, path] of bindings) {
    if (redactor.masksName(name) && !path.some((key) => redactor.masksName(key))) {
      args = conceal(args, path) as unknown[];
    }
  }
  return args;
}
