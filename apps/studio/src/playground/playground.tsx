import type { Point } from '@twinfold/charts/internal';
import type { JSX } from 'preact';
import { useMemo, useState } from 'preact/hooks';
import { Check, Segmented } from '../controls/fields.tsx';
import type { MethodInfo } from '../worker/catalog.ts';
import { type Brush, brushesFor, paint } from './brush.tsx';
import { Panel } from './panel.tsx';
import { PointsForm } from './points-form.tsx';
import { type Choice, isCurve, methodsFor, openingOf, type Setup, samplesFor, TASKS } from './setup.ts';

interface PlaygroundProps {
  methods: MethodInfo[];
  setup: Setup;
  onChange(setup: Setup): void;
}

export function Playground({ methods, setup, onChange }: PlaygroundProps): JSX.Element {
  const { task, set, rows, noise, seed, labels, points } = setup;
  const samples = useMemo(
    () => samplesFor({ task, set, rows, noise, seed, labels, points }),
    [task, set, rows, noise, seed, labels, points],
  );
  const brushes = brushesFor(setup);
  const [wanted, setBrush] = useState<Brush>('0');
  const brush = wanted in brushes ? wanted : (Object.keys(brushes)[0] as Brush);
  const onPaint = (at: Point): void => onChange({ ...setup, points: paint(samples, at, brush, task) });

  const fitting = methodsFor(methods, setup);
  const choices = setup.choices.map((choice, k) =>
    fitting.some(({ id }) => id === choice.method) ? choice : { method: (fitting[k] ?? fitting[0]).id, options: {} },
  );
  const choose = (next: Choice[]): void => onChange({ ...setup, choices: next });

  return (
    <div class="workspace playground">
      <aside>
        <section>
          <h2>Task</h2>
          <Segmented label="Task" choices={TASKS} value={task} onChange={(next) => onChange(openingOf(next))} />
        </section>
        <PointsForm setup={setup} onChange={onChange} />
        <section>
          <h2>Click a picture to add</h2>
          <Segmented<Brush> label="What a click adds" choices={brushes} value={brush} onChange={setBrush} />
        </section>
        <Check
          label="Two methods side by side"
          value={choices.length > 1}
          onChange={(two) => choose(two ? [choices[0], openingOf(task).choices[1]] : [choices[0]])}
        />
      </aside>
      <div class="panels">
        {choices.map((choice, k) => (
          <Panel
            key={k}
            methods={fitting}
            choice={choice}
            samples={samples}
            curve={isCurve(setup)}
            onPaint={onPaint}
            onChange={(next) => choose(choices.with(k, next))}
          />
        ))}
      </div>
    </div>
  );
}
