import type { Contender } from './case.ts';

const LANES = ['a', 'b', 'c', 'd', 'e', 'f', 'g'];
const FLOPS_PER_PASS = 4 * LANES.length;

// Fourteen independent chains, half of products and half of sums, which touch no memory: all that SIMD can do.
const SOURCE = `export function spin(passes: i32, seed: f64): f64 {
  const factor = f64x2.splat(seed);
  ${LANES.map((lane, k) => `let ${lane}1 = f64x2.splat(seed + ${k}); let ${lane}2 = f64x2.splat(seed - ${k});`).join('\n')}
  for (let pass = 0; pass < passes; pass += 4) {
    ${LANES.map((lane) => `${lane}1 = f64x2.mul(${lane}1, factor); ${lane}2 = f64x2.add(${lane}2, factor);`)
      .join('\n')
      .repeat(4)}
  }
  return ${LANES.map((lane) => `f64x2.extract_lane(f64x2.add(${lane}1, ${lane}2), 0)`).join(' + ')};
}`;

/** The same number of flops in registers alone: the limit of WebAssembly SIMD on this core. */
export function registerLoop(flops: number, reach: number): Contender {
  return {
    name: 'as many flops in registers',
    reach,
    async prepare() {
      const { default: compiler } = await import('assemblyscript/asc');
      const { binary } = await compiler.compileString(SOURCE, {
        optimizeLevel: 3,
        enable: 'simd',
        runtime: 'stub',
      } as object);
      const { spin } = new WebAssembly.Instance(new WebAssembly.Module(binary as BufferSource)).exports as {
        spin(passes: number, seed: number): number;
      };
      return async () => {
        // Many calls, because V8 swaps in its optimised code only between them.
        for (let call = 0; call < 1000; call++) spin(flops / FLOPS_PER_PASS / 1000, 1);
        return undefined;
      };
    },
  };
}
