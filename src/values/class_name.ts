import { ownData } from "./properties.ts";

/** Starts the name of the static method by which the plugin notes a class's name in the source. */
export const CLASS_MARK = "$xd_class ";

/** The name of a class, which is not a proxy, as it was before a minifier changed it. */
export function className(type: object): unknown {
  const mark = Object.getOwnPropertyNames(type).find((key) => key.startsWith(CLASS_MARK));
  return mark?.slice(CLASS_MARK.length) ?? ownData(type, "name");
}
