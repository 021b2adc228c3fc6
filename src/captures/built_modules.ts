/** The modules that the plugin rewrote for a bundle. */
import { processState } from "../runtime/process_state.ts";
import { builtFiles } from "../stacks/built_files.ts";
import type { CodeMap } from "./code_map.ts";
import type { Unit } from "./unit.ts";

/** The calls of such a module into the store, besides those of any other. */
interface BuiltRecorder {
  /** Adds the `MapPart` of a top-level statement that the bundler has kept. */
  part(json: string): BuiltRecorder;
  /** Does nothing. Its arguments are there to be found in the bundle's text. */
  in(): BuiltRecorder;
  /** A top-level declaration is about to run. */
  enter(): void;
}

/** Each module by its tag, and the one whose top level last began a declaration. */
export const builtModules: { units: Map<string, Unit>; entered?: Unit } = processState(
  "builtModules",
  () => ({ units: new Map() }),
);

/** Notes a module, and adds to its recorder what built code calls. */
export function addBuiltModule<Base>(file: string, tag: string, unit: Unit, base: Base): Base {
  builtModules.units.set(tag, unit);
  builtFiles.texts.set(file, () => unit.text);
  const recorder: Base & BuiltRecorder = {
    ...base,
    part: (json) => (unit.addPart(json), recorder),
    in: () => recorder,
    enter: () => void (builtModules.entered = unit),
  };
  return recorder;
}

/** A function's name as a stack would give it. */
export function functionName({ functions }: CodeMap, fn: number): string {
  const { name, prefix = "" } = functions[fn];
  return fn === 0 ? "<module>" : name ? prefix + name : "<anonymous>";
}
