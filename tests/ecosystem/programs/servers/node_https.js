// It is its own client, since only it trusts its certificate.
import { readFileSync } from "node:fs";
import { createServer, get } from "node:https";
import { countOf, LOCAL } from "./shop.js";

const [key, cert] = ["key.pem", "cert.pem"].map((file) => readFileSync(file));
const server = createServer({ key, cert }, (request, response) => {
  try {
    countOf(request.url.slice(1));
  } catch {
    response.statusCode = 500;
  }
  response.end();
}).listen(LOCAL, () => {
  const url = `https://127.0.0.1:${server.address().port}/jug`;
  get(url, { ca: cert, agent: false }, (response) => {
    console.log(String(response.statusCode));
    response.resume().on("end", () => server.close());
  });
});
