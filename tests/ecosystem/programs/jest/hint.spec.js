import { Debug } from "@x/debug";

test("logs an error", () => {
  const fee = 31;
  Debug.debugException(new Error(`Cannot charge ${fee}`));
});
