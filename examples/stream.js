// A stream in which one row in fifty has a label. The model never holds more than its buffer of rows.
import { moons } from '@twinfold/data';
import { accuracy, OnlineManifoldLearner } from 'twinfold';

const batch = (seed) => moons({ rows: 500, noise: 0.1, seed });
const mostlyBlank = (y) => Array.from(y, (label, row) => (row % 100 < 2 ? label : null));

const first = batch(0);
const model = await new OnlineManifoldLearner({ gamma: 4, classes: [0, 1] }).fit(first.X, mostlyBlank(first.y));
for (let seed = 1; seed <= 5; seed++) {
  const { X, y } = batch(seed);
  console.log(`Accuracy on batch ${seed}, before seeing it:`, accuracy(y, model.predict(X)));
  model.update(X, mostlyBlank(y));
}
