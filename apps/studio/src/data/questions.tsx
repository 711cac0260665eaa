import { count, percent, Scroller } from '@twinfold/charts/internal';
import type { JSX } from 'preact';
import { Marker } from '../controls/marker.tsx';
import type { Answers, Quiz } from '../worker/label-job.ts';

const MOST_BUTTONS = 6;

function AnswerField({
  line,
  classes,
  answer = '',
  onAnswer,
}: {
  line: number;
  classes: string[];
  answer?: string;
  onAnswer(answer: string): void;
}): JSX.Element {
  const buttons = classes.length <= MOST_BUTTONS ? classes : [];
  return (
    <div class="answer">
      {buttons.map((name, group) => (
        <button
          key={name}
          type="button"
          title={name}
          aria-pressed={answer === name}
          onClick={() => onAnswer(answer === name ? '' : name)}
        >
          <Marker group={group} /> {name}
        </button>
      ))}
      <input
        type="text"
        list={buttons.length > 0 ? undefined : 'known-classes'}
        aria-label={`Answer for line ${line}`}
        placeholder={buttons.length > 0 ? 'other' : ''}
        value={answer}
        onInput={({ currentTarget }) => onAnswer(currentTarget.value)}
      />
    </div>
  );
}

interface QuestionsProps {
  quiz: Quiz;
  answers: Answers;
  /** The answers that the results already rest on. */
  used: Answers;
  busy: boolean;
  onChange(answers: Answers): void;
  onRefit(): void;
}

/** The rows that the model is least sure of, for the user to answer. */
export function Questions({
  quiz: { header, classes, questions },
  answers,
  used,
  busy,
  onChange,
  onRefit,
}: QuestionsProps): JSX.Element {
  const fresh = Object.keys(answers).filter((row) => answers[+row].trim() !== (used[+row] ?? '').trim()).length;
  const given = Object.values(used).filter((answer) => answer.trim() !== '').length;
  return (
    <section class="card questions" aria-label="Rows to answer">
      <header>
        <div>
          <h3>{questions.length > 0 ? 'Least sure of these' : 'Every row has a label'}</h3>
          <p class="quiet">
            {questions.length > 0 && 'Answer any that you know, then refit. '}
            {given > 0 && `The results rest on ${count(given, 'answer')} of yours.`}
          </p>
        </div>
        <div class="buttons">
          {given + fresh > 0 && (
            <button
              type="button"
              disabled={busy}
              onClick={() => onChange(Object.fromEntries(Object.keys(answers).map((row) => [row, ''])))}
            >
              Take all back
            </button>
          )}
          <button
            type="button"
            class="primary"
            aria-disabled={busy || fresh === 0}
            onClick={() => !busy && fresh > 0 && onRefit()}
          >
            {fresh > 0 ? `Refit with ${count(fresh, 'change')}` : 'Refit'}
          </button>
        </div>
      </header>
      {questions.length > 0 && (
        <Scroller label="The least sure rows">
          <thead>
            <tr>
              {['Line', 'Your answer', 'Guess', ...header].map((name, j) => (
                <th key={j} scope="col">
                  {name}
                </th>
              ))}
            </tr>
          </thead>
          <tbody>
            {questions.map(({ row, line, guess, confidence, cells }) => (
              <tr key={row}>
                <th scope="row">{line}</th>
                <td>
                  <AnswerField
                    line={line}
                    classes={classes}
                    answer={answers[row]}
                    onAnswer={(answer) => onChange({ ...answers, [row]: answer })}
                  />
                </td>
                <td>
                  {guess} <span class="quiet">{percent(confidence)}</span>
                </td>
                {cells.map((cell, j) => (
                  <td key={j} title={cell}>
                    {cell}
                  </td>
                ))}
              </tr>
            ))}
          </tbody>
        </Scroller>
      )}
      <datalist id="known-classes">
        {classes.map((name) => (
          <option key={name} value={name} />
        ))}
      </datalist>
    </section>
  );
}
