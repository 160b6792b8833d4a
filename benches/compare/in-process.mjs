// Times calls inside this process.

const WARM_UP_RUNS = 10;
const TIMED_RUNS = 101;

/**
 * The median milliseconds of each function. They take turns, so that a busy machine slows them alike.
 * @param {(() => unknown)[]} functions
 */
export function medianTimes(functions) {
  const times = functions.map(() => /** @type {number[]} */ ([]));
  for (let round = -WARM_UP_RUNS; round < TIMED_RUNS; round++) {
    functions.forEach((run, index) => {
      const start = performance.now();
      run();
      if (round >= 0) times[index].push(performance.now() - start);
    });
  }
  return times.map(list => list.sort((a, b) => a - b)[TIMED_RUNS >> 1]);
}
