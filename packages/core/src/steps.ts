/** Long work that pauses (`yield`) wherever it may be cancelled. A yielded number is the share done. */
export type Steps<Result> = Generator<number | undefined, Result, undefined>;

/**
 * A function that can be run three ways: `f(x)` at once, `await monitor.run(f, x)` so that it can be cancelled,
 * and `yield* f.steps(x)` as a part of other steps.
 */
export interface Interruptible<Args extends unknown[], Result> {
  (...args: Args): Result;
  steps(...args: Args): Steps<Result>;
}

export function finish<Result>(steps: Steps<Result>): Result {
  for (;;) {
    const step = steps.next();
    if (step.done) return step.value;
  }
}

export function interruptible<Args extends unknown[], Result>(
  steps: (...args: Args) => Steps<Result>,
): Interruptible<Args, Result> {
  return Object.assign((...args: Args) => finish(steps(...args)), { steps });
}

/** The same steps, as the span `from` … `to` of some larger work's progress. */
export function* share<Result>(steps: Steps<Result>, from: number, to: number): Steps<Result> {
  try {
    for (let step = steps.next(); ; step = steps.next()) {
      if (step.done) return step.value;
      yield step.value === undefined ? undefined : from + (to - from) * step.value;
    }
  } finally {
    steps.return(undefined as Result);
  }
}
