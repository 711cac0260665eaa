import { useEffect, useState } from 'preact/hooks';

/** Browsers limit how often the address may change, and a slider moves faster. */
const WRITE_DELAY_MS = 150;

const current = (): URLSearchParams => new URLSearchParams(location.hash.slice(1));

/** State kept after the # of the address, which a browser sends to no server. */
export function useAddress<State>(
  read: (fields: URLSearchParams) => State,
  write: (state: State) => URLSearchParams,
): [State, (state: State) => void] {
  const [state, setState] = useState(() => read(current()));
  useEffect(() => {
    const follow = (): void => setState(read(current()));
    addEventListener('hashchange', follow);
    return () => removeEventListener('hashchange', follow);
  }, [read]);
  useEffect(() => {
    const hash = String(write(state)).replaceAll('%2C', ',').replaceAll('%3B', ';');
    const timer = setTimeout(() => history.replaceState(null, '', `#${hash}`), WRITE_DELAY_MS);
    return () => clearTimeout(timer);
  }, [state, write]);
  return [state, setState];
}
