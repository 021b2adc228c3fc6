import { Debug, traced } from "../mod.ts";
import { compare } from "./compare.ts";

const CALLS = 100_000;

class Bare {
  add(a: number, b: number): number {
    return (a + b) | 0;
  }
}

@traced
class Traced {
  add(a: number, b: number): number {
    return (a + b) | 0;
  }
}

// A real program has many wrappers, which keeps the engine from specialising their shared code.
const others = Array.from({ length: 8 }, (_, n) => traced(new Function("a", `return a + ${n}`)));
const [bare, wrapped] = [new Bare(), new Traced()];

compare({
  name: "a @traced call with ENABLED: false",
  operations: CALLS,
  target: { extraNs: 10 },
  cases: {
    "@traced": (): number => {
      Debug.setConfig({ ENABLED: false });
      let sum = others.reduce((total, other) => other(total), 0);
      for (let i = 0; i < CALLS; i++) sum = wrapped.add(sum, i);
      Debug.setConfig({ ENABLED: true });
      return sum;
    },
    "bare call": (): number => {
      let sum = 0;
      for (let i = 0; i < CALLS; i++) sum = bare.add(sum, i);
      return sum;
    },
  },
});
