// Builds a program in which several users' calls fail with one and the same value. Every function
// has a parameter `user`, so a frame that shows another's name is false. The program hands each
// failure to `report(user, error)`, a function of its host.

const SOURCES = {
  fresh: `throw new Error("fresh")`,
  singleton: "throw SINGLETON",
  primitive: `throw "busy"`,
  object: "throw PLAIN",
  library: "raise(SINGLETON)",
  shared: "await (pool ??= connect())",
  derived: "await (pool ??= connect()).then(() => {})",
};

/** How a function calls the next, `$`. Those in `DIRECT` lose no frame when users take turns. */
const DIRECT = [
  "await $(user)",
  "return await $(user)",
  "try { await $(user); } finally { await null; }",
  "try { await $(user); } catch (error) { await pause(user); throw error; }",
  "for (let left = 2;; left--) try { await $(user); } catch (error) { if (!left) throw error; }",
  "try { await $(user); } catch {} await $(user)",
  "await Promise.all([$(user), null])",
  "await Promise.race([$(user)])",
  "for await (const _ of (async function* (user) { yield await $(user); })(user));",
  "if (depth < 2) await SELF(user, depth + 1); else await $(user)",
];
const INDIRECT = [
  "return $(user)",
  "await $(user).catch((error) => { throw error; })",
  "await Promise.any([$(user)]).catch((all) => { throw all.errors[0]; })",
  "throw (await Promise.allSettled([$(user)]))[0].reason",
  "await new Promise(async (_, reject) => { try { await $(user); } catch (e) { reject(e); } })",
  "await slowly(() => $(user))",
];

const REPORTS = [
  "try { await $(user); } catch (error) { report.exception(user, error); }",
  "try { await $(user); } catch (error) { await pause(user); report.exception(user, error); }",
  "await $(user).catch((error) => report.exception(user, error))",
];

/** A program, and the functions that each of its reports must show with their variables. */
export interface ThrowingProgram {
  code: string;
  expected: string[];
}

/** The code is the body of an async function. */
export function generateThrows(choices: readonly number[]): ThrowingProgram {
  let used = 0;
  const pick = <Item>(items: readonly Item[]) => items[choices[used++] % items.length];
  const source = pick(Object.keys(SOURCES)) as keyof typeof SOURCES;
  const together = pick([true, false]);
  const links = Array.from({ length: pick([1, 2, 3]) }, () => pick([...DIRECT, ...INDIRECT]));
  const wait = () => pick(["", "await null;", "await pause(user);"]);
  const bodies = [SOURCES[source], ...links].map((body, level) =>
    `async function f${level}(user, depth = 0) {\n${wait()}\n` +
    `${body.replaceAll("$", `f${level - 1}`).replace("SELF", `f${level}`)}\n}`
  );
  const code = `const SINGLETON = new Error("one"), PLAIN = { status: 404 };
    let pool;
    async function connect() { await pause("db"); throw new Error("down"); }
    ${bodies.join("\n")}
    async function serve(user) {\n${pick(REPORTS).replace("$", `f${links.length}`)}\n}
    ${
    together ? "await Promise.all(USERS.map(serve));" : "for (const one of USERS) await serve(one);"
  }`;
  const isKnown = (!together || source === "fresh") && links.every((link) => DIRECT.includes(link));
  return { code, expected: isKnown ? bodies.map((_, level) => `f${level}`) : [] };
}
