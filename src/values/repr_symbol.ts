/** The key of a method by which an object describes itself: it returns a text or a stand-in value. */
export const REPR: unique symbol = Symbol.for("@x/debug.repr");
