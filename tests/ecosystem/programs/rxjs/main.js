import { Debug } from "@x/debug";
import * as rx from "rxjs";

async function* readings() {
  try {
    yield* [4n, 2n, 0n, 1n];
  } finally {
    console.log("sensor closed");
  }
}

// The ticks show any change in the order of microtasks.
rx.range(1, 4, rx.asapScheduler).subscribe((tick) => console.log("tick", tick));

const results = rx.defer(readings).pipe(
  rx.concatMap(async (reading) => 8n / await reading),
  rx.scan((sum, value) => sum + value),
  rx.retry(1),
  rx.catchError((error) => {
    Debug.debugException(error);
    return rx.of(error.name);
  }),
  rx.finalize(() => console.log("finalized")),
  rx.toArray(),
);
console.log((await rx.lastValueFrom(results)).join());
