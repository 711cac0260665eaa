// A lower and an upper function that leave out about nu of the rows each, and part where the noise grows.
import { sinc } from '@twinfold/data';
import { create } from 'twinfold';

const [training, test] = [0, 1].map((seed) => sinc({ rows: 500, heteroscedastic: true, seed }));
const model = await create('tpisvr', { nu: 0.05, gamma: 0.1 }).fit(training.X, training.y);

const bounds = model.bounds(test.X).to2DArray();
const covered = bounds.filter(([lower, upper], row) => lower <= test.y[row] && test.y[row] <= upper);
console.log('Share of new rows within the bounds:', covered.length / bounds.length);
console.log('Bounds at -10, 0 and 10:', model.bounds([[-10], [0], [10]]).to2DArray());
