/**
 * A terminal debugger in the manner of Python's pdb. Importing it opens nothing.
 *
 * @module
 */
export { interact, launchOnException, pm, postMortem } from "./post_mortem.ts";
export { breakpoint, breakpoint as setTrace, run } from "./attach/breakpoint.ts";
export { listen, type ListenOptions } from "./attach/listen.ts";
