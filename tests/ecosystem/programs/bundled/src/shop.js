export * from "./cart.js";
export * from "./unused.js";
