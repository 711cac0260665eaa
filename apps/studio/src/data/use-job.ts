import { proxy } from 'comlink';
import { useState } from 'preact/hooks';
import type { Progress } from 'twinfold';
import { Cancelled, type Engine, messageOf } from '../engine/engine.ts';
import type { Job, JobResult } from '../worker/jobs.ts';
import type { Source } from '../worker/tables.ts';

export interface Finished extends JobResult {
  source: Source;
  job: Job;
}

export interface JobState {
  /** Present while a job runs. */
  progress?: Progress;
  /** The last job that finished. One that fails or is cancelled leaves it standing. */
  finished?: Finished;
  error?: string;
  cancelled?: boolean;
}

export function useJob(engine: Engine): [JobState, (source: Source, job: Job) => Promise<void>] {
  const [state, setState] = useState<JobState>({});
  const start = async (source: Source, job: Job): Promise<void> => {
    setState(({ finished }) => ({ finished, progress: { fraction: 0 } }));
    const report = (progress: Progress): void => setState((now) => (now.progress ? { ...now, progress } : now));
    try {
      setState({
        finished: { ...(await engine.run((worker) => worker.runJob(source, job, proxy(report)))), source, job },
      });
    } catch (error) {
      setState(({ finished }) =>
        error instanceof Cancelled ? { finished, cancelled: true } : { finished, error: messageOf(error) },
      );
    }
  };
  return [state, start];
}
