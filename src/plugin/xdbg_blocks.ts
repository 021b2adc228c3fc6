/** The part that a page fetches at its first error. Bundlers name the chunk after this file. */
export { logCrash } from "../failures/crash_reports.ts";
