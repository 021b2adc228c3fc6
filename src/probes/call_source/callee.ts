/** Whether a callee is one of the library's probes, under whatever name. */
import { runtime } from "../../runtime/platform.ts";
import { originOf } from "../../stacks/frame_origin.ts";
import { isDot } from "../../stacks/tokens.ts";
import { expressionEnd, type SourceFile, sourceFile } from "./source_file.ts";

const MAX_ALIASES = 4;
const MAX_BINDINGS = 8;

/** On Bun, a namesake in another module that ends by calling the probe leaves no frame to show it. */
function exportsNamesake(
  file: SourceFile,
  specifier: string,
  probe: string,
  depth: number,
): boolean {
  if (runtime !== "bun" || !/^["']\./.test(specifier)) return false;
  const path = file.path.replace(/[^/]*$/, specifier.slice(1, -1)).split("/")
    .reduce<string[]>(
      (parts, part) => part === ".." ? parts.slice(0, -1) : part === "." ? parts : [...parts, part],
      [],
    ).join("/");
  if (originOf({ file: path, line: 1, column: 1, function: "" }) !== "user") return false;
  const other = [path, `${path}.ts`, `${path}.js`, path.replace(/js$/, "ts"), `${path}/index.ts`]
    .map((candidate) => sourceFile(candidate)).find(Boolean);
  return !other || !nameIsProbe(other, probe, probe, depth + 1);
}

/** Whether the binding at `at` gives its name the probe. */
function bindsProbe(file: SourceFile, at: number, probe: string, depth: number): boolean {
  const { tokens } = file;
  const { parent } = tokens[at];
  if (tokens[at + 1]?.text === "=" || tokens[at + 1]?.text === ":") {
    const end = expressionEnd(file, at + 2, true);
    const isPath = tokens.slice(at + 2, end).every((token) =>
      token.kind === "name" || isDot(token)
    );
    return isPath && end > at + 2 && isProbe(file, end - 1, probe, depth + 1);
  }
  if (tokens[parent]?.text !== "{") return false;
  const key = /^(?:as|:)$/.test(tokens[at - 1].text) ? at - 2 : at;
  const close = tokens[parent].pair;
  if (tokens[key].text !== probe) return false;
  if (tokens[close + 1]?.text === "from") {
    return !exportsNamesake(file, tokens[close + 2]?.text ?? "", probe, depth);
  }
  return tokens[close + 1]?.text === "=" && nameIsProbe(file, `.${probe}`, probe, depth + 1);
}

function nameIsProbe(file: SourceFile, name: string, probe: string, depth: number): boolean {
  const bindings = file.bindings.get(name);
  if (!bindings) return name === probe || name === `.${probe}`;
  return depth <= MAX_ALIASES && bindings.length <= MAX_BINDINGS &&
    bindings.every((at) => bindsProbe(file, at, probe, depth));
}

/** Whether the name at `at` can only be the function that the library exports as `probe`. */
export function isProbe(file: SourceFile, at: number, probe: string, depth: number = 0): boolean {
  const { tokens } = file;
  const isMember = isDot(tokens[at - 1]);
  // Any object may have a member of some other name, whatever this file assigns to one.
  if (isMember && tokens[at].text !== probe) return false;
  return nameIsProbe(file, (isMember ? "." : "") + tokens[at].text, probe, depth);
}
