import { Debug } from "@x/debug";
import { createContext, Suspense, use, useId, useMemo, useState } from "react";
import { renderToReadableStream, renderToString } from "react-dom/server";

const Currency = createContext("EUR");

function Price({ label, cents }: { label: string; cents?: number }) {
  const [count] = useState(() => 2);
  const text = useMemo(() => (cents!.toFixed(0)), [cents]);
  return <li id={useId()}>{count} {label}: {text} {use(Currency)}</li>;
}

// `use` suspends by throwing through this function.
function Basket({ items }: { items: Promise<string[]> }) {
  return <ul>{use(items).map((item) => <Price key={item} label={item} cents={250} />)}</ul>;
}

const stream = await renderToReadableStream(
  <Currency value="NOK">
    <Suspense fallback="Loading">
      <Basket items={Promise.resolve(["tea", "<milk>"])} />
    </Suspense>
  </Currency>,
);
await stream.allReady;
console.log(await new Response(stream).text());

try {
  renderToString(<Price label="gift" />);
} catch (error) {
  Debug.debugException(error);
  console.log((error as Error).message);
}
