/** Checks of parsed JSON that tell where it is wrong. */

/** Gives the path of the first part that is wrong, or `undefined`. Objects may nest `depth` deep. */
export type Check = (value: unknown, depth: number) => string | undefined;

/** Accepts what passes a test. */
export function is(test: (value: unknown) => boolean): Check {
  return (value) => test(value) ? undefined : "";
}

/** Accepts a string that matches. */
export function matching(pattern: RegExp): Check {
  return is((value) => typeof value === "string" && pattern.test(value));
}

/** Also accepts a member that is missing. */
export function maybe(check: Check): Check {
  return (value, depth) => value === undefined ? undefined : check(value, depth);
}

/** Accepts an array of such items. */
export function list(item: Check): Check {
  return (value, depth) => {
    if (!Array.isArray(value)) return "";
    for (let at = 0; at < value.length; at++) {
      const wrong = item(value[at], depth);
      if (wrong !== undefined) return `[${at}]${wrong}`;
    }
  };
}

/** Accepts an object with such members, and any others. */
export function shape(members: Record<string, Check>): Check {
  const checks = Object.entries(members);
  return (value, depth) => {
    if (typeof value !== "object" || value === null || depth === 0) return "";
    for (const [key, check] of checks) {
      const wrong = check((value as Record<string, unknown>)[key], depth - 1);
      if (wrong !== undefined) return `.${key}${wrong}`;
    }
  };
}
