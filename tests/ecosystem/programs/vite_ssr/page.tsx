import { renderToString } from "react-dom/server";

function Price({ label }: { label: string }) {
  const cents: number = 250;
  if (!label) throw new RangeError("A price needs a label");
  return <p>{`${label}: ${cents}`}</p>;
}

export const render = (label: string) => renderToString(<Price label={label} />);
