import { Elysia } from "elysia";

// Elysia parses only those parts of a request that it finds in a handler's text.
const app = new Elysia()
  .get("/greet", ({ query, headers }) => `${query.name} ${headers.accept}`)
  .get("/whole", (context) => context.query.name)
  .post("/echo", async ({ body }) => ({ got: await body.sku }));

const json = { "content-type": "application/json" };
for (
  const request of [
    new Request("http://localhost/greet?name=Ada", { headers: { accept: "text/plain" } }),
    new Request("http://localhost/whole?name=Bo"),
    new Request("http://localhost/echo", { method: "POST", headers: json, body: '{"sku":"A"}' }),
  ]
) console.log(await (await app.handle(request)).text());

const double = (amount) => amount * 2;
console.log(new Function(`return (${double})(21)`)());
