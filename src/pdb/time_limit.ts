/** The result of `work`, or that of `late` once `ms` have passed. The work itself goes on. */
export async function within<Result>(
  ms: number,
  work: Result | Promise<Result>,
  late: () => Result,
): Promise<Result> {
  let timer: ReturnType<typeof setTimeout> | undefined;
  const timeUp = new Promise((done) => timer = setTimeout(done, ms));
  try {
    return await Promise.race([work, timeUp.then(late)]);
  } finally {
    clearTimeout(timer);
  }
}
