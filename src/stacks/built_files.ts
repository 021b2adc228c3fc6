/** The source files that the plugin built into the program. They are named from the project's root. */
import { processState } from "../runtime/process_state.ts";

/** A `StackFrame`, whose module imports this one. */
type Frame = { file: string; line: number; column: number; function: string };

interface BuiltFiles {
  /** What gives each file's text, as far as that was built in. */
  texts: Map<string, () => string | undefined>;
  /** Leads the frames of a bundle back to these files, where the bundle can be read. */
  place?(frames: Frame[]): Frame[];
}

/** Empty unless the program was built with the plugin. */
export const builtFiles: BuiltFiles = processState("builtFiles", () => ({ texts: new Map() }));
