// What every server here does. None of them logs anything.
import { withContext } from "@x/debug";
import { z } from "zod";

const stock = { cup: { count: 3 } };
const waiting = [];

export function countOf(item) {
  return stock[item].count;
}

/** Fails once three requests are under way, the last of them first. */
export async function reserve(item) {
  await new Promise((resolve) => {
    if (waiting.unshift(resolve) === 3) waiting.forEach((resume) => resume());
  });
  return withContext({ basket: `of-${item}` }, () => countOf(item));
}

export async function parse(item) {
  return await z.number().parseAsync(item);
}

export function orZero(item) {
  try {
    return countOf(item);
  } catch {
    return 0;
  }
}

export const ACTIONS = { count: countOf, reserve, parse, lenient: orZero };
export const LOCAL = { hostname: "127.0.0.1", host: "127.0.0.1", port: 0 };
export const announce = (port) => console.log(`Listening on http://127.0.0.1:${port}/`);
