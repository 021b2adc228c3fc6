/** The environment variables that arrange for a debugger before the program loads. */

/** Where the preload of `xdbg pdb` is to write the inspector's URL. */
export const URL_FILE_VARIABLE = "XDBG_PDB_URL_FILE";

/** `breakpoint` or `listen`: the call that a preloaded `@x/debug/pdb` is to prepare for. */
export const PREPARE_VARIABLE = "XDBG_PREPARE";

/** Without this flag of Deno's, V8 may keep a fresh copy (`let b = a`) where a debugger cannot set it. */
export const EXACT_VARIABLES = "--v8-flags=--no-ignition-reo";
