import Fastify from "fastify";

/** Fails one request, and gives the error with a function that reports it from the error handler. */
export async function failedRequest(Debug) {
  const app = Fastify();
  let failure;
  app.get("/plans/:id", async (request, reply) => {
    const row = await Promise.resolve(new Map().get(request.params.id));
    return reply.send(row.plan);
  });
  app.setErrorHandler((error, _request, reply) => {
    failure = { error, report: () => Debug.debugException(error) };
    reply.code(500).send();
  });
  await app.inject("/plans/7?seats=2");
  return failure;
}
