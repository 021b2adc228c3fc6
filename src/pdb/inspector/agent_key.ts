/** The `Symbol.for` key of the agent on the program's global object. */
export const AGENT_KEY = "@x/debug.pdb";

/** An expression for the agent, which holds whatever names a frame has shadowed. */
export const AGENT: string = `globalThis[globalThis.Symbol.for("${AGENT_KEY}")]`;
