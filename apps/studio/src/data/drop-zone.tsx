import type { JSX } from 'preact';
import { useEffect } from 'preact/hooks';
import { SAMPLES } from './samples.ts';

type Open = (file: File) => void;

/** Takes a file that is dropped anywhere on the page, which the browser would otherwise leave the studio to show. */
export function useDroppedFile(open: Open): void {
  useEffect(() => {
    const onDrag = (event: DragEvent): void => {
      if (!event.dataTransfer?.types.includes('Files')) return;
      event.preventDefault();
      const [file] = event.dataTransfer.files;
      if (event.type === 'drop' && file) open(file);
    };
    const listening = new AbortController();
    for (const type of ['dragover', 'drop'] as const) addEventListener(type, onDrag, listening);
    return () => listening.abort();
  }, [open]);
}

export function FileButton({ text, primary, onOpen }: { text: string; primary?: boolean; onOpen: Open }): JSX.Element {
  const onChange = ({ currentTarget: input }: { currentTarget: HTMLInputElement }): void => {
    if (input.files?.[0]) onOpen(input.files[0]);
    input.value = '';
  };
  return (
    <label class={primary ? 'button primary' : 'button'}>
      <input type="file" onChange={onChange} />
      {text}
    </label>
  );
}

const USES = {
  Train: 'Methods compete by cross-validation. Take the winner to the command line, or into your program.',
  Label: 'Fill in the blanks of a partly labelled column, and answer the rows that it is least sure of.',
  Cluster: 'Find groups without any labels, whether they gather round points or lie along planes.',
};

export function DropZone({ onOpen }: { onOpen: Open }): JSX.Element {
  return (
    <div class="welcome">
      <div class="drop">
        <h2>Drop a table here</h2>
        <p class="quiet">CSV, Excel, JSON, ARFF, LIBSVM, NumPy or MATLAB, gzipped or not. It never leaves this page.</p>
        <FileButton text="Choose a file" primary onOpen={onOpen} />
        <div class="buttons">
          <span class="quiet">Or try</span>
          {SAMPLES.map(({ title, name, text }) => (
            <button key={name} type="button" onClick={async () => onOpen(new File([await text()], name))}>
              {title}
            </button>
          ))}
        </div>
      </div>
      <dl class="uses">
        {Object.entries(USES).map(([name, text]) => (
          <div key={name}>
            <dt>{name}</dt>
            <dd class="quiet">{text}</dd>
          </div>
        ))}
      </dl>
      <p class="quiet credit">The wines are from Aeberhard and Forina, UCI Machine Learning Repository, CC BY 4.0.</p>
    </div>
  );
}
