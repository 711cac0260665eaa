import { PAGE_CSS } from '@twinfold/charts/internal';
import { render } from 'preact';
import { App } from './app.tsx';

// A layer, so that the studio's own rules win over the shared ones.
const shared = new CSSStyleSheet();
shared.replaceSync(`@layer shared { ${PAGE_CSS} }`);
document.adoptedStyleSheets = [shared];

render(<App />, document.getElementById('app') as HTMLElement);
