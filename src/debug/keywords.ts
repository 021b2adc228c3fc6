/** Options objects that stand for Python's keyword arguments. */
import { maskedText } from "../core/state.ts";
import { notifyOnce } from "../records/failures.ts";
import { membersOf } from "../records/fields.ts";
import { didYouMean } from "../records/options.ts";

/** `start_offset` as `startOffset`. */
export function camelCase(key: string): string {
  return key.replace(/(?<=[a-z])_([a-z])/g, (_, letter) => letter.toUpperCase());
}

/**
 * The `known` options of a call that must not throw, in either spelling. Any other is named once on
 * stderr. `undefined` if `given` is no options object.
 */
export function keywords<Options extends object>(
  caller: string,
  given: unknown,
  known: readonly (keyof Options & string)[],
): Options | undefined {
  const members = membersOf(given);
  if (!members) return undefined;
  const options = {} as Options;
  for (const [key, value] of members) {
    const name = known.find((one) => one === camelCase(key));
    if (name) Reflect.set(options, name, value);
    else {
      const hint = didYouMean(key, known) || ` It takes ${known.join(", ")}.`;
      notifyOnce(`${caller} has no option ${maskedText(key.slice(0, 64))}.${hint}`);
    }
  }
  return options;
}
