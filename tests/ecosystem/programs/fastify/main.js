import { Debug } from "@x/debug";
import Fastify from "fastify";

const stock = new Map([["kettle", { count: 3, supplier: "not in the schema" }]]);
const app = Fastify();

// Fastify tells callback hooks from async ones by their length and constructor.
app.addHook("onRequest", (_request, reply, done) => {
  reply.header("x-shop", "north");
  done();
});
app.addHook("onError", async (_request, _reply, error) => {
  await Debug.debugException(error);
});

await app.register(function inventory(routes, _options, done) {
  const counted = {
    type: "object",
    required: ["count"],
    properties: { count: { type: "integer" } },
  };
  routes.get("/:item", { schema: { response: { 200: counted } } }, async (request) => {
    const { item } = request.params;
    const row = await stock.get(item);
    return { ...row, count: row.count };
  });
  routes.post("/:item", { schema: { body: counted } }, function (request, reply) {
    stock.set(request.params.item, request.body);
    reply.code(201).send({ plugin: this.pluginName });
  });
  done();
}, { prefix: "/stock" });

console.log(app.printRoutes());
console.log(`Listening on ${await app.listen({ port: 0, host: "127.0.0.1" })}`);
