import { memo, useCallback, useState } from "react";
import { priceOf, refund } from "./prices.ts";

function useCount(): [number, () => void] {
  const [count, setCount] = useState(() => 0);
  return [count, useCallback(() => setCount((before) => before + 1), [])];
}

const Note = memo(() => {
  const [text, setText] = useState("");
  return <input value={text} onChange={(event) => setText(event.target.value)} />;
});

const Total = ({ count }: { count: number }) => <output>Items: {count}</output>;

export function Till() {
  const [count, add] = useCount();
  return (
    <main>
      <Total count={count} />
      <Note />
      <button type="button" onClick={add}>Add</button>
      <button type="button" onClick={() => priceOf(count)}>Pay</button>
      <button type="button" onClick={() => refund(count)}>Refund</button>
    </main>
  );
}
