import { once } from "node:events";
import { Debug } from "@x/debug";
import { WebSocket, WebSocketServer } from "ws";

function answer(message) {
  const { numbers } = JSON.parse(message);
  return `sum ${numbers.reduce((sum, number) => sum + number)}`;
}

const server = new WebSocketServer({ host: "127.0.0.1", port: 0 });
server.on("connection", (socket) => {
  socket.on("message", function (data) {
    try {
      this.send(answer(String(data)));
    } catch (error) {
      Debug.debugException(error);
      this.close(4000, error.name);
    }
  });
});
await once(server, "listening");

const client = new WebSocket(`ws://127.0.0.1:${server.address().port}`);
await once(client, "open");
client.send('{"numbers":[1,2,3]}');
console.log(String((await once(client, "message"))[0]));
client.send("{}");
console.log((await once(client, "close")).join(" "));
server.close();
