function parsePort(text) {
  const port = Number(text);
  if (!port) throw new RangeError("not a port");
  return port;
}

const port = parsePort("http");
console.log(port);
