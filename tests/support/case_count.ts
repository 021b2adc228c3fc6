import process from "node:process";

/** How many cases a seeded test tries: all with `--long`, and otherwise the first quarter. */
export function caseCount(all: number) {
  return process.env.TEST_LONG ? all : Math.ceil(all / 4);
}
