/** Where this copy of the library is. */
import { toPath } from "../../runtime/paths.ts";

/** `.ts`, or `.js` in the build. */
export const OWN_EXTENSION: string = import.meta.url.slice(-3);

/** The path or URL of its `src/`, with the last slash. */
export const OWN_SOURCE: string = toPath(new URL("../../", import.meta.url).href);
