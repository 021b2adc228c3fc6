import { Debug } from "@x/debug";
import { z } from "zod";

const Category = z.object({
  name: z.string().trim().min(2),
  get children() {
    return z.array(Category).default(() => []);
  },
});
const Product = z.object({
  price: z.coerce.number().refine(async (price) => await price > 0, "must cost something"),
  tags: z.string().transform((text) => text.split(",")),
  category: Category,
});

async function load(line) {
  const product = await Product.parseAsync(JSON.parse(line));
  return product;
}

console.log(JSON.stringify(z.toJSONSchema(Category)));
console.log(await load('{"price":"4","tags":"a,b","category":{"name":" tea "}}'));
try {
  await load('{"price":0}');
} catch (error) {
  Debug.debugException(error);
  console.log(z.prettifyError(error));
}
