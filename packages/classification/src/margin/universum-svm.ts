import { indicesWhere, pick, Random, range, requireMemory } from '@twinfold/core';
import {
  type BinaryProblem,
  type BinaryShape,
  defineBinaryClassifier,
  type Expansion,
  kernelOptions,
  option,
  signedShape,
} from '@twinfold/estimator';
import { joinFunctions, smoOptions } from '@twinfold/estimator/internal';
import { kernelRowSource } from '@twinfold/kernels';
import { type AnyMatrix, CsrMatrix, concatenate, filled, stackRows } from '@twinfold/linalg';
import { storedValues } from '@twinfold/linalg/internal';
import { solveSmo } from '@twinfold/solvers';

/** A function with weights on training rows, and then on generated ones. */
interface Part {
  rows: Int32Array;
  generated: AnyMatrix;
  weights: Float64Array;
  offset: number;
}

const universumShape: BinaryShape<Part, Expansion> = {
  ...signedShape,
  join(parts, { kernel, X }) {
    let next = X.rows;
    const functions = parts.map((part) => ({
      ...part,
      rows: concatenate(Int32Array, [part.rows, range(part.generated.rows).map(() => next++)]),
    }));
    return joinFunctions(kernel, stackRows([X, ...parts.map(({ generated }) => generated)]), functions);
  },
};

/** The SVM with a Universum, of Vapnik (2006). */
export class UniversumSvm extends defineBinaryClassifier({
  id: 'universum-svm',
  name: 'SVM with a Universum',
  summary:
    'An SVM whose boundary passes close to rows that belong to neither class, given or generated. Ordinary unlabelled rows are no Universum.',
  problem:
    'min ½‖w‖² + c1 Σ max(0, 1 − yᵢ f(xᵢ)) + c2 Σ max(0, |f(z)| − epsilon), the second sum being over the Universum rows z.',
  cost: 'That of svm on the labelled and Universum rows together.',
  citation: 'Vapnik, "Transductive inference and semi-supervised learning", 2006',
  departures: ['The chapter minimises ‖w‖², so its penalties are twice c1 and c2.'],
  options: {
    c1: option.positive('Penalty on labelled rows.', { default: 10, grid: [1, 10, 100] }),
    c2: option.number('Penalty on Universum rows; 0 gives the plain SVM.', {
      atLeast: 0,
      default: 1,
      grid: [0, 0.01, 0.1, 1],
    }),
    epsilon: option.number('Half-width of the free band around the boundary.', {
      atLeast: 0,
      default: 0.01,
      grid: [0.01, 0.1, 0.3],
    }),
    universum: option.choice(
      'The rows labelled null; or rows made from a random row of each class, by averaging them or by taking each column from either.',
      ['given', 'mean', 'mix'],
      { default: 'mean' },
    ),
    universumSize: option.integer('Number of generated rows.', { atLeast: 0, derived: 'the number of labelled rows' }),
    ...kernelOptions,
    ...smoOptions,
  },
  takesUnlabelled: ({ universum }) => universum === 'given',
  shape: universumShape,
  async fit(problem, options, { monitor, report }) {
    const { kernel, X, signs, rows, positive, negative } = problem;
    const { c1, c2, epsilon, universum, universumSize = X.rows, seed } = options;
    const generated = generate(
      problem,
      universum === 'given' || c2 === 0 ? 0 : universumSize,
      universum === 'mix',
      seed,
    );
    const pool = stackRows([X, generated]);
    const labelled = indicesWhere(signs, (sign) => sign !== 0);
    const neutral = indicesWhere(range(pool.rows), (i) => c2 > 0 && !signs[i]);
    // A Universum row enters twice, once with each sign.
    const rowOf = concatenate(Int32Array, [labelled, neutral, neutral]);
    const dual = {
      matrix: kernelRowSource(kernel, pool),
      rowOf,
      signs: concatenate(Float64Array, [pick(signs, labelled), filled(neutral.length, 1), filled(neutral.length, -1)]),
      linear: filled(rowOf.length, epsilon).fill(-1, 0, labelled.length),
      upper: filled(rowOf.length, c2).fill(c1, 0, labelled.length),
    };
    const { x, offsets } = report.record(
      await solveSmo(dual, { ...options, monitor }),
      `SMO for ${positive.name} against ${negative.name}`,
    );
    const weights = new Float64Array(pool.rows);
    for (const [k, row] of rowOf.entries()) weights[row] += dual.signs[k] * x[k];
    return { part: { rows, generated, weights, offset: offsets[0] } };
  },
}) {}

function generate({ X, positive, negative }: BinaryProblem, count: number, mix: boolean, seed: number): AnyMatrix {
  requireMemory(
    (100 * count * storedValues(X).length) / X.rows,
    `A Universum of ${count} rows`,
    'Lower universumSize.',
  );
  const random = new Random(seed);
  const parents = [positive, negative].map(({ members }) =>
    CsrMatrix.from(X.selectRows(range(count).map(() => members[random.integer(members.length)]))),
  );
  const shares = parents.map(({ values }) => values.map((value) => value / 2));
  for (let i = 0; mix && i < count; i++) {
    const donors = new Map<number, number>();
    for (const [side, { rowStarts, columnIndices, values }] of parents.entries()) {
      for (let at = rowStarts[i]; at < rowStarts[i + 1]; at++) {
        if (!donors.has(columnIndices[at])) donors.set(columnIndices[at], random.integer(2));
        shares[side][at] = donors.get(columnIndices[at]) === side ? values[at] : 0;
      }
    }
  }
  const made = CsrMatrix.fromEntries(
    count,
    X.columns,
    concatenate(
      Int32Array,
      parents.map((parent) => parent.rowIndices()),
    ),
    concatenate(
      Int32Array,
      parents.map((parent) => parent.columnIndices),
    ),
    concatenate(Float64Array, shares),
  );
  return X instanceof CsrMatrix ? made : made.toDense();
}
