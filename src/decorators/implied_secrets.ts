/** Secrets that a call gives away by its own name or by a key, not by a parameter's name. */
import { joinMasks, limitsMasking, type Masks } from "../blocks/extra_masks.ts";
import type { Callee } from "./callee.ts";

const KEY = /^[\w.-]{1,64}$/;

/** What to mask in one call. */
export interface CallSecrets {
  masks: Masks;
  /** The name under which a snapshot takes the result: a secret's, if the result is one. */
  resultName: string;
}

/**
 * Adds to `masks` the values in `set password(v)`, `setPassword(v)` and `put("password", v)`, and
 * tells the results of `getToken()` and `header("cookie")` for secrets.
 */
export function callSecrets(callee: Callee, args: readonly unknown[], masks: Masks): CallSecrets {
  const { redactor } = limitsMasking(masks);
  const [first] = args;
  const key = typeof first === "string" && KEY.test(first) && redactor.masksName(first);
  const named = redactor.masksName(callee.shortName);
  if (!key && !named) return { masks, resultName: "result" };
  const parameters = callee.arguments(args).map(([name]) => name);
  // A rest parameter holds the key and the values alike.
  const afterKey = key ? parameters.slice(parameters.length === 1 && args.length > 1 ? 0 : 1) : [];
  return {
    masks: joinMasks(masks, named && callee.isSetter ? parameters : afterKey),
    resultName: named ? callee.shortName : first as string,
  };
}
