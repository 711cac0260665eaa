import type { Steps } from '@twinfold/core';

const ANGLES = [0, 0.25, 0.5, 0.75].map((turn) => turn * Math.PI);
const WAVELENGTHS = [4, 8, 16];

/** Real and imaginary parts. A real picture has no second. */
interface Complex {
  re: Float64Array;
  im?: Float64Array;
}

/** A Gaussian window times a wave, from its centre outwards: the real part is even, and the imaginary part odd. */
function halfFilter(wavelength: number, frequency: number): Required<Complex> {
  const sigma = 0.56 * wavelength;
  const window = new Float64Array(Math.ceil(3 * sigma) + 1).map((_, x) => Math.exp(-(x * x) / (2 * sigma * sigma)));
  const total = 2 * window.reduce((a, b) => a + b) - window[0];
  return {
    re: window.map((weight, x) => (weight / total) * Math.cos(frequency * x)),
    im: window.map((weight, x) => (weight / total) * Math.sin(frequency * x)),
  };
}

const gainOf = ({ re }: Complex): number => 2 * re.reduce((a, b) => a + b) - re[0];

/** Filters each line, mirrored at its ends, and writes the result transposed: two calls filter both ways. */
function* filterLines(picture: Complex, length: number, filter: Required<Complex>): Steps<Required<Complex>> {
  const lines = picture.re.length / length;
  const radius = filter.re.length - 1;
  const out = { re: new Float64Array(picture.re.length), im: new Float64Array(picture.re.length) };
  const sources = new Int32Array(length + 2 * radius).map((_, place) => {
    const folded = (((place - radius) % (2 * length)) + 2 * length) % (2 * length);
    return Math.min(folded, 2 * length - 1 - folded);
  });
  const padded = new Float64Array(sources.length);
  const add = (part: Float64Array, line: number, even: Float64Array, odd: Float64Array, sign: number): void => {
    const { re, im } = filter;
    for (let place = 0; place < padded.length; place++) padded[place] = part[line * length + sources[place]];
    for (let x = 0, centre = radius; x < length; x++, centre++) {
      let sums = re[0] * padded[centre];
      let differences = 0;
      for (let k = 1; k <= radius; k++) {
        sums += re[k] * (padded[centre + k] + padded[centre - k]);
        differences += im[k] * (padded[centre + k] - padded[centre - k]);
      }
      even[x * lines + line] += sums;
      odd[x * lines + line] += sign * differences;
    }
  };
  for (let line = 0; line < lines; line++) {
    add(picture.re, line, out.re, out.im, 1);
    if (picture.im) add(picture.im, line, out.im, out.re, -1);
    yield;
  }
  return out;
}

/** Each pixel's strongest response to Gabor filters of four angles and three wavelengths, which ignore brightness. */
export function* texture(gray: Float64Array, width: number): Steps<Float64Array> {
  const height = gray.length / width;
  const strongest = new Float64Array(gray.length);
  for (const [done, wavelength] of WAVELENGTHS.entries()) {
    const window = halfFilter(wavelength, 0);
    const { re: blurredRows } = yield* filterLines({ re: gray }, width, window);
    const { re: blurred } = yield* filterLines({ re: blurredRows }, height, window);
    for (const angle of ANGLES) {
      const [across, down] = [Math.cos(angle), Math.sin(angle)].map((share) =>
        halfFilter(wavelength, (2 * Math.PI * share) / wavelength),
      );
      const { re, im } = yield* filterLines(yield* filterLines({ re: gray }, width, across), height, down);
      keepStrongest(strongest, re, im, blurred, gainOf(across) * gainOf(down));
    }
    yield (done + 1) / WAVELENGTHS.length;
  }
  return strongest;
}

function keepStrongest(
  strongest: Float64Array,
  re: Float64Array,
  im: Float64Array,
  blurred: Float64Array,
  gain: number,
): void {
  for (let i = 0; i < re.length; i++)
    strongest[i] = Math.max(strongest[i], Math.sqrt((re[i] - gain * blurred[i]) ** 2 + im[i] ** 2));
}
