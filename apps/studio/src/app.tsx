import { count, Logo } from '@twinfold/charts/internal';
import type { JSX } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import { useAddress } from './address.ts';
import { Segmented } from './controls/fields.tsx';
import { ThemeSwitch } from './controls/theme-switch.tsx';
import { MyData } from './data/my-data.tsx';
import { Engine, messageOf } from './engine/engine.ts';
import { Playground } from './playground/playground.tsx';
import { readSetup, type Setup, writeSetup } from './playground/setup.ts';
import type { Catalog } from './worker/catalog.ts';

const VIEWS = { playground: 'Playground', data: 'My data' } as const;

interface Place {
  view: keyof typeof VIEWS;
  setup: Setup;
}

const readPlace = (fields: URLSearchParams): Place => ({
  view: fields.get('view') === 'data' ? 'data' : 'playground',
  setup: readSetup(fields),
});
const writePlace = ({ view, setup }: Place): URLSearchParams =>
  new URLSearchParams([['view', view], ...writeSetup(setup)]);

export function App(): JSX.Element {
  const [place, setPlace] = useAddress(readPlace, writePlace);
  const [engine] = useState(() => new Engine());
  const [catalog, setCatalog] = useState<Catalog>();
  const [fault, setFault] = useState<string>();
  useEffect(() => {
    engine.run((worker) => worker.catalog()).then(setCatalog, (error) => setFault(messageOf(error)));
  }, [engine]);

  return (
    <>
      <header class="top">
        <h1>
          <Logo product="studio" />
        </h1>
        <nav>
          <Segmented
            label="View"
            choices={VIEWS}
            value={place.view}
            onChange={(view) => setPlace({ ...place, view })}
          />
        </nav>
        {catalog && (
          <p
            class="privacy"
            title={
              crossOriginIsolated
                ? undefined
                : 'More threads need a cross-origin isolated page, as `twinfold studio` serves.'
            }
          >
            Runs in this page on {count(catalog.threads, 'thread')}. Nothing is uploaded.
          </p>
        )}
        <ThemeSwitch />
      </header>
      {fault && (
        <p class="error" role="alert">
          {fault}
        </p>
      )}
      {catalog && (
        <main>
          {place.view === 'playground' && (
            <Playground
              methods={catalog.methods}
              setup={place.setup}
              onChange={(setup) => setPlace({ ...place, setup })}
            />
          )}
          {/* It stays mounted, so that its work goes on behind the playground. */}
          <MyData
            methods={catalog.methods}
            engine={engine}
            hidden={place.view !== 'data'}
            onDrop={() => setPlace({ ...place, view: 'data' })}
          />
        </main>
      )}
    </>
  );
}
