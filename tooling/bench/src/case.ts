import type { DenseMatrix } from '@twinfold/linalg';

/** The same numbers go to every contender. Labels are 0, 1, …, and −1 is unlabelled. */
export interface Data {
  X: DenseMatrix;
  y: Float64Array;
  testX: DenseMatrix;
  testY: Float64Array;
}

/** Looked at after the clock has stopped. */
export interface Quality {
  /** Accuracy or recall in per cent, or whatever the case's `measure` says. */
  quality?: number;
  converged?: boolean;
  /** The peak memory of a child process, where that did the work. */
  megabytes?: number;
}

/** The work that is timed. */
export type Timed = () => Promise<Judge | undefined>;

/** Judges the result. With `seconds`, the work has timed itself. */
export type Judge = (() => Quality) & { seconds?: number };

export interface Named {
  name: string;
  /** For a peer: how many times faster than it we mean to be. */
  reach?: number;
  /** By default 3 to 11; the median counts. */
  repeats?: number;
  /** Default all cores. */
  threads?: number;
}

/** Runs in a process of its own, so that its peak memory is its own. */
export type Contender = Named &
  ({ prepare(data: Data): Timed | Promise<Timed> } | { python: string; settings?: object });

/** Each file of `cases/` exports a list of these as its default. */
export interface Case {
  id: string;
  work: string;
  /** Default "accuracy". */
  measure?: string;
  data?(): Data | Promise<Data>;
  ours: Contender;
  peers: Contender[];
  /** The most memory that we mean to use. */
  megabytes?: number;
  /** The most time that we mean to take. */
  seconds?: number;
}

export interface Measurement extends Quality {
  seconds: number;
  megabytes: number;
}

/** A measurement, or why there is none. */
export type Outcome = Measurement | { skipped: string };
