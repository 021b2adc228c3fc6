import { Buffer } from "node:buffer";
import { notify } from "../../log/failures.ts";
import { toPath } from "../../runtime/paths.ts";
import { rewrite } from "../rewrite.ts";
import type { Syntax } from "../syntax_tree.ts";
import { incomingMap } from "./incoming_map.ts";

const OWN = toPath(new URL("../../", import.meta.url).href);
export function wanted(url: string): boolean {
  const path = toPath(url);
  return /^\/.*\.[cm]?[jt]sx?$/.test(path) && !path.includes("/node_modules/") &&
    !path.startsWith(OWN) && path !== OWN.replace(/src\/$/, "mod.ts");
}
export function transform(source: string, url: string, syntax: Syntax, maps: boolean): string {
  try {
    const inputMap = maps ? incomingMap(source, url) : undefined;
    const { code, map } = rewrite({ source, url, syntax, inputMap, emitMap: maps });
    if (!map) return code;
    return `${code}//# sourceMappingURL=data:application/json;base64,${
      Buffer.from(map).toString("base64")
    }`;
  } catch (failure) {
    notify(`no variables for ${toPath(url)}`, failure);
    return source;
  }
}
