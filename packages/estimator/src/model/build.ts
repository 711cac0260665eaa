import { TwinfoldError } from '@twinfold/core';
import { type AnyMatrix, DenseMatrix, type MatrixInput } from '@twinfold/linalg';
import type { Label } from '../input/labels.ts';
import { readQuery } from '../input/rows.ts';
import { readSide, type Side } from '../input/side.ts';
import type { Task } from '../method.ts';
import { writeContents } from '../model-file/contents.ts';
import type { Contents, ModelHandle, QueryContext, Shape } from './shape.ts';
import type { AnyModel } from './types.ts';

export interface Blueprint<State, Details> {
  readonly id: string;
  readonly task: Task;
  readonly shape: Shape<State>;
  extras?(model: ModelHandle<State, Details>): object;
}

/** The column of the largest entry of each row; ties go to the first. */
export function bestColumns({ rows, columns, data }: DenseMatrix): Int32Array {
  const best = new Int32Array(rows);
  for (let i = 0; i < rows; i++) {
    for (let j = 1; j < columns; j++) if (data[i * columns + j] > data[i * columns + best[i]]) best[i] = j;
  }
  return best;
}

export function queryContext({ options, classes }: Pick<Contents, 'options' | 'classes'>, side: Side): QueryContext {
  return { side, options, classCount: classes?.length ?? 0 };
}

const scoreReaders = new WeakMap<object, () => DenseMatrix | undefined>();

/** A model's own `trainingScores`, not to be changed. As an ml-matrix, a million rows take several times the memory. */
export const trainingScoresOf = (model: object): DenseMatrix | undefined => scoreReaders.get(model)?.();

/** Gives the contents the outputs that their shape and task allow, and no others. */
export function buildModel<State, Details>(
  blueprint: Blueprint<State, Details>,
  initial: Contents<State, Details>,
): AnyModel {
  const { id, task, shape } = blueprint;
  let contents = initial;
  const model = { method: id, toJSON: () => writeContents(id, contents) };
  scoreReaders.set(model, () => contents.trainingScores);

  // Outputs are converted when first read, so that a model nobody asks for its 10⁶ × k scores never copies them.
  let converted = new Map<string, unknown>();
  const expose = (name: string, read: () => unknown): void => {
    const get = (): unknown => (converted.has(name) ? converted : converted.set(name, read())).get(name);
    Object.defineProperty(model, name, { enumerable: true, get });
  };
  const named = (codes: Int32Array): Label[] => Array.from(codes, (code) => contents.classes?.[code] ?? code);
  expose('options', () => structuredClone(contents.options));
  expose('columns', () => contents.columns);
  expose('report', () => structuredClone(contents.report));
  expose('details', () => toPlain(contents.details ?? {}));
  if (contents.classes) expose('classes', () => contents.classes?.slice());
  if (contents.labels) expose('labels', () => contents.labels && named(contents.labels));
  if (contents.trainingValues) expose('labels', () => toPlain(contents.trainingValues));
  if (contents.trainingScores) expose('trainingScores', () => contents.trainingScores?.toMatrix());
  if (contents.embedding) expose('embedding', () => contents.embedding?.toMatrix());

  const ask =
    <Answer extends DenseMatrix | Float64Array>(
      output: (state: State, query: AnyMatrix, context: QueryContext) => Answer,
    ) =>
    (input: MatrixInput, side?: Side | null): Answer => {
      const query =
        shape.readQuery?.(contents.state, input, side ?? {}, contents.columns) ?? readQuery(input, contents.columns);
      const checked = shape.readQuery ? (side ?? {}) : readSide(side ?? {}, query);
      return requireFinite(output(contents.state, query, queryContext(contents, checked)));
    };
  const outputs: Pick<AnyModel, 'predict' | 'scores' | 'transform'> = {};
  if (shape.scores && (contents.classes || task === 'clustering')) {
    const scores = ask(shape.scores);
    outputs.scores = (query, side) => scores(query, side).toMatrix();
    outputs.predict = (query, side) => named(bestColumns(scores(query, side)));
  } else if (shape.values) {
    const values = ask(shape.values);
    outputs.predict = (query, side) => Array.from(values(query, side));
  }
  if (shape.transform) {
    const transform = ask(shape.transform);
    outputs.transform = (query) => transform(query).toMatrix();
  }

  const extras = blueprint.extras?.({
    get contents() {
      return contents;
    },
    readQuery: (input) => readQuery(input, contents.columns),
    derive: <Derived>(changes: Partial<Contents<State, Details>>) =>
      buildModel(blueprint, { ...contents, ...changes }) as Derived,
    replace(changes) {
      contents = { ...contents, ...changes };
      converted = new Map();
    },
  });
  return Object.assign(model, outputs, extras) as AnyModel;
}

/** An overflow must not pass for a prediction of the first class. */
export function requireFinite<Answer extends DenseMatrix | Float64Array>(answer: Answer): Answer {
  const [values, width] = answer instanceof DenseMatrix ? [answer.data, answer.columns] : [answer as Float64Array, 1];
  for (let at = 0; at < values.length; at++) {
    if (Number.isFinite(values[at])) continue;
    throw new TwinfoldError(
      'numerical-failure',
      `The model's output for row ${Math.floor(at / width)} is ${values[at]}. Standardise the columns, or use a milder kernel.`,
    );
  }
  return answer;
}

function toPlain(value: unknown): unknown {
  if (value instanceof DenseMatrix) return value.to2DArray();
  if (value instanceof Float64Array || value instanceof Int32Array) return Array.from(value);
  if (Array.isArray(value)) return value.map(toPlain);
  if (typeof value !== 'object' || value === null) return value;
  return Object.fromEntries(
    Object.entries(value).flatMap(([key, entry]) => (entry === undefined ? [] : [[key, toPlain(entry)]])),
  );
}
