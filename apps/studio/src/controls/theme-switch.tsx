import type { JSX } from 'preact';

/** The page follows the system's theme until this is pressed. */
export function ThemeSwitch(): JSX.Element {
  const flip = (): void => {
    const { style } = document.documentElement;
    const dark = style.colorScheme ? style.colorScheme === 'dark' : matchMedia('(prefers-color-scheme: dark)').matches;
    style.colorScheme = dark ? 'light' : 'dark';
  };
  return (
    <button type="button" class="icon" aria-label="Switch between light and dark" title="Light or dark" onClick={flip}>
      <svg viewBox="0 0 20 20" width="18" height="18" aria-hidden="true">
        <circle cx="10" cy="10" r="7.5" fill="none" stroke="currentColor" stroke-width="1.6" />
        <path d="M10 2.5a7.5 7.5 0 0 1 0 15z" fill="currentColor" />
      </svg>
    </button>
  );
}
