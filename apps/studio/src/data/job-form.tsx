import { count } from '@twinfold/charts/internal';
import type { JSX } from 'preact';
import { Check, Segmented, Select } from '../controls/fields.tsx';
import { learns } from '../controls/learns.ts';
import { OptionsForm } from '../controls/options-form.tsx';
import type { MethodInfo } from '../worker/catalog.ts';
import type { Job } from '../worker/jobs.ts';
import type { Preview, Source } from '../worker/tables.ts';

export const JOB_NAMES: Record<Job['kind'], string> = { train: 'Train', label: 'Label', cluster: 'Cluster' };

const TARGET_KINDS = [
  ['classification', 'classes'],
  ['regression', 'numbers'],
] as const;
const CLUSTER_COUNTS = Array.from({ length: 19 }, (_, k) => [String(k + 2), String(k + 2)] as const);

export function methodsFor(methods: readonly MethodInfo[], kind: Job['kind'], { target }: Preview): MethodInfo[] {
  const task = { train: target?.task, label: 'semi-supervised', cluster: 'clustering' }[kind];
  return methods.filter(
    (method) =>
      method.task === task &&
      !Object.values(method.side ?? {}).includes('required') &&
      learns(method, target?.task === 'regression'),
  );
}

interface JobFormProps {
  methods: MethodInfo[];
  source: Source;
  preview: Preview;
  job: Job;
  onSource(source: Source): void;
  onJob(job: Job): void;
}

export function JobForm({ methods, source, preview, job, onSource, onJob }: JobFormProps): JSX.Element {
  const { target, columns } = preview;
  const clustering = job.kind === 'cluster';
  const fitting = methodsFor(methods, job.kind, preview);
  const method = fitting.find(({ id }) => id === job.method);
  const listed = (list: MethodInfo[]): [string, string][] => list.map(({ id, name }) => [id, `${id} · ${name}`]);
  const switchTo = (kind: Job['kind']): void => {
    onJob({ ...job, kind, method: undefined, options: {} });
    // A last column of measurements is a feature to cluster on, not a column of known classes.
    if (kind === 'cluster' && target?.task !== 'classification') onSource({ ...source, target: null });
    if (kind !== 'cluster' && source.target === null) onSource({ ...source, target: undefined });
  };
  return (
    <>
      <section>
        <h2>Task</h2>
        <Segmented label="Task" choices={JOB_NAMES} value={job.kind} onChange={switchTo} />
      </section>
      <section>
        <h2>{clustering ? 'Known classes, kept out' : 'What to learn'}</h2>
        <Select
          label="Target"
          choices={[
            ...(clustering || !target ? [['', 'none'] as const] : []),
            ...columns.map(({ name }) => [name, name] as const),
          ]}
          value={target?.name ?? source.target ?? ''}
          onChange={(name) => onSource({ ...source, target: name || null, task: undefined })}
        />
        {target && !clustering && (
          <>
            <Select
              label="It holds"
              choices={TARGET_KINDS}
              value={target.task}
              onChange={(task) => onSource({ ...source, task: task as Source['task'] })}
            />
            <p class="quiet">{`${target.classes} different values${target.blanks > 0 ? `, and ${count(target.blanks, 'blank')}` : ''}.`}</p>
          </>
        )}
      </section>
      <section>
        <h2>How</h2>
        <Select
          label="Method"
          choices={[['', 'choose for me'], ...listed(fitting)]}
          value={method?.id ?? ''}
          onChange={(id) => onJob({ ...job, method: id || undefined, options: {} })}
        />
        {method && (
          <OptionsForm
            key={method.id}
            method={method}
            options={job.options}
            tuned={job.kind === 'train' ? job.tune : clustering}
            onChange={(options) => onJob({ ...job, options })}
          />
        )}
        {!method && clustering && (
          <Select
            label="Clusters"
            choices={[['', 'estimate'], ...CLUSTER_COUNTS]}
            value={String(job.options.clusters ?? '')}
            onChange={(text) => onJob({ ...job, options: text ? { clusters: Number(text) } : {} })}
          />
        )}
        <Select
          label="Draw on"
          choices={listed(methods.filter(({ task }) => task === 'embedding'))}
          value={job.map}
          onChange={(map) => onJob({ ...job, map })}
        />
        {job.kind === 'train' && (
          <Check label="Tune by cross-validation" value={job.tune} onChange={(tune) => onJob({ ...job, tune })} />
        )}
      </section>
    </>
  );
}
