/** Set for the process that `-i` is meant for. Its forks inherit the preload, but not this. */
export const INTERACTIVE_VARIABLE = "XDBG_RUN_INTERACTIVE";
