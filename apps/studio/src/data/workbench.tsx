import type { JSX } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import { Cancelled, type Engine, messageOf } from '../engine/engine.ts';
import type { MethodInfo } from '../worker/catalog.ts';
import type { Job } from '../worker/jobs.ts';
import type { Answers } from '../worker/label-job.ts';
import type { Preview, Source } from '../worker/tables.ts';
import { JOB_NAMES, JobForm, methodsFor } from './job-form.tsx';
import { Questions } from './questions.tsx';
import { Results } from './results.tsx';
import { TableCard } from './table-card.tsx';
import { useJob } from './use-job.ts';

function usePreview(engine: Engine, source: Source): { preview?: Preview; error?: string; reading: boolean } {
  const [read, setRead] = useState<{ source?: Source; preview?: Preview; error?: string }>({});
  useEffect(() => {
    let wanted = true;
    const ask = (): Promise<unknown> =>
      engine
        .run((worker) => worker.preview(source))
        .then(
          (preview) => wanted && setRead({ source, preview, error: preview.error }),
          // Cancelling a job ends the worker, and with it this call.
          (error) =>
            wanted &&
            (error instanceof Cancelled
              ? setTimeout(() => wanted && ask())
              : setRead({ source, error: messageOf(error) })),
        );
    ask();
    return () => {
      wanted = false;
    };
  }, [engine, source]);
  return { ...read, reading: read.source !== source };
}

interface WorkbenchProps {
  file: File;
  id: number;
  methods: MethodInfo[];
  engine: Engine;
  onOpen(file: File): void;
}

/** Everything that is done with one file. */
export function Workbench({ file, id, methods, engine, onOpen }: WorkbenchProps): JSX.Element {
  const [source, setSource] = useState<Source>({ file, id, reading: {}, ignore: [], keep: [] });
  const { preview, error: unreadable, reading } = usePreview(engine, source);
  const [chosen, setJob] = useState<Job>();
  const [{ progress, finished, error, cancelled }, start] = useJob(engine);

  const asked: Job = chosen ?? {
    kind: preview?.target?.blanks ? 'label' : 'train',
    options: {},
    tune: true,
    map: 'pca',
  };
  const suits =
    !asked.method || !preview || methodsFor(methods, asked.kind, preview).some((method) => method.id === asked.method);
  const job = suits ? asked : { ...asked, method: undefined, options: {} };
  const fault = unreadable ?? error;

  // Answers belong to one column of one reading of the file.
  const [answersBy, setAnswersBy] = useState<Record<string, Answers>>({});
  const keyOf = (from: Source): string => JSON.stringify([from.reading, from.target ?? preview?.columns.at(-1)?.name]);
  const run = (from: Source, what: Job): Promise<void> => start(from, { ...what, answers: answersBy[keyOf(from)] });
  const questions = finished?.quiz && (
    <Questions
      quiz={finished.quiz}
      answers={answersBy[keyOf(finished.source)] ?? {}}
      used={finished.job.answers ?? {}}
      busy={progress !== undefined}
      onChange={(answers) => setAnswersBy({ ...answersBy, [keyOf(finished.source)]: answers })}
      onRefit={() => run(finished.source, finished.job)}
    />
  );
  return (
    <div class="workspace workbench">
      <TableCard source={source} preview={preview} onChange={setSource} onOpen={onOpen} />
      <aside>
        {preview && (
          <JobForm methods={methods} source={source} preview={preview} job={job} onSource={setSource} onJob={setJob} />
        )}
        <section>
          {/* One button throughout, so that the keyboard's focus stays on it. */}
          <button
            type="button"
            class={progress ? undefined : 'primary'}
            disabled={!progress && (reading || unreadable !== undefined)}
            onClick={() => (progress ? engine.cancel() : run(source, job))}
          >
            {progress ? 'Cancel' : JOB_NAMES[job.kind]}
          </button>
          {progress && <progress aria-label="Progress" value={progress.fraction} />}
          <p class="quiet" role="status">
            {progress
              ? `${progress.stage ?? 'Working'}…`
              : reading
                ? 'Reading…'
                : cancelled
                  ? 'Cancelled.'
                  : finished && !fault && 'Done.'}
          </p>
        </section>
      </aside>
      <div class="outcome" aria-busy={progress !== undefined}>
        {fault && (
          <p class="error" role="alert">
            {fault}
          </p>
        )}
        {finished ? (
          <Results finished={finished}>{questions}</Results>
        ) : (
          !fault && (
            <p class="awaiting quiet">
              {progress ? 'Working on it…' : `Check the columns above, then press ${JOB_NAMES[job.kind]}.`}
            </p>
          )
        )}
      </div>
    </div>
  );
}
