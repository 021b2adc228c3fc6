const { Debug } = require("@x/debug");
const workerpool = require("workerpool");

// The pool sends this function to a worker as text.
function fibonacci(count) {
  if (count < 0) throw new RangeError(`Cannot count to ${count}`);
  let [last, next] = [0, 1];
  for (let step = 0; step < count; step++) [last, next] = [next, last + next];
  return last;
}

async function offload(pool, task, input) {
  console.log(await pool.exec(task, [input]));
}

async function main() {
  const anonymous = workerpool.pool({ maxWorkers: 1, workerType: "thread" });
  const dedicated = workerpool.pool(`${__dirname}/worker.cjs`, {
    maxWorkers: 1,
    workerType: "thread",
  });
  try {
    await offload(anonymous, fibonacci, 10);
    await offload(dedicated, "shout", "hello");
    await offload(anonymous, fibonacci, -1);
  } catch (error) {
    Debug.debugException(error);
    console.log(error.message);
  } finally {
    await Promise.all([anonymous.terminate(), dedicated.terminate()]);
  }
}

main();
