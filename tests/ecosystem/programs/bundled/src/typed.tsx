/** @jsxRuntime classic */
/** @jsx element */
import { traced } from "@x/debug";
import { z } from "zod";

enum Size {
  Small,
  Large,
}

export const element = (tag: string, _: unknown, ...children: unknown[]) => ({ tag, children });

class Menu {
  constructor(private readonly size: Size) {}

  @traced
  row(input: unknown): unknown {
    const dish = z.object({ price: z.number() }).parse(input);
    return <li>{dish.price * this.size}</li>;
  }
}

function render(inputs: unknown[]) {
  const menu = new Menu(Size.Large);
  for (const input of inputs) console.log(JSON.stringify(menu.row(input)));
}

try {
  render([{ price: 4 }, { price: "free" }]);
} catch {
  console.log("caught");
}
