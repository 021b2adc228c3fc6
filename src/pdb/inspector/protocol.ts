/** The parts of the Chrome DevTools Protocol that V8 and Bun have in common. */

/** A place in the code that runs. Both numbers count from 0. */
export interface Location {
  scriptId: string;
  lineNumber: number;
  columnNumber: number;
}

/** A value in the program. */
export interface RemoteObject {
  type: string;
  value?: unknown;
  objectId?: string;
  unserializableValue?: string;
  description?: string;
}

/** A frame of a paused program. */
export interface CallFrame {
  callFrameId: string;
  functionName: string;
  location: Location;
  scopeChain: { type: string; object: RemoteObject }[];
  /** V8 only. */
  functionLocation?: Location;
  /** V8 only, as the function returns. */
  returnValue?: RemoteObject;
}

/** The `Debugger.paused` event. Frames are innermost first. */
export interface Paused {
  reason: string;
  callFrames: CallFrame[];
  hitBreakpoints?: string[];
  data?: RemoteObject;
  asyncStackTrace?: AsyncTrace;
}

/** The stack that scheduled the running code, innermost first, and the one that scheduled that. */
export interface AsyncTrace {
  callFrames: Location[];
  parent?: AsyncTrace;
}

/** The `Debugger.scriptParsed` event. */
export interface ScriptParsed {
  scriptId: string;
  url: string;
  sourceMapURL?: string;
}

/** The answer to an evaluation. */
export interface Evaluated {
  result: RemoteObject;
  exceptionDetails?: { text: string; exception?: RemoteObject };
}

/** The ways to let a paused program go on. */
export type Action = "resume" | "stepInto" | "stepOver" | "stepOut";

/** A remote value as the argument of a call. */
export function asArgument({ objectId, value, unserializableValue }: RemoteObject): object {
  return objectId ? { objectId } : { value, unserializableValue };
}
