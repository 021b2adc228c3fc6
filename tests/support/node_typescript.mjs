// Preload that lets Node run the suite: it compiles each TypeScript file as it is imported.
import { register } from "node:module";

register("./node_typescript_hooks.mjs", import.meta.url);
