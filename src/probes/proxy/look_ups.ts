/** What runtimes, test frameworks and printers ask of any object to learn what it is. */
const PROBED: ReadonlySet<string> = new Set([
  "then",
  "toJSON",
  "toString",
  "valueOf",
  "constructor",
  "inspect",
  "nodeType",
  "tagName",
  "hasAttribute",
  "asymmetricMatch",
  "_isMockFunction",
]);

/** The marks of React, Immutable.js, Vue and module interop. */
const MARK = /^(?:\$\$typeof$|@@|__v_|__esModule$|__proto__$)/;

/** Whether the absence of this key is routine, rather than the program's mistake. */
export function isRoutineLookUp(key: string | symbol): boolean {
  return typeof key === "symbol" || PROBED.has(key) || MARK.test(key);
}
