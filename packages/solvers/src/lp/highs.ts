/** The part of the `highs` package that is used here. */
export interface Highs {
  constants: { modelStatus: Record<string, number> };
  createModel(model: object): HighsModel;
}

export interface HighsModel {
  options: { set(options: Record<string, boolean | number | string>): unknown };
  info: { get(name: string): number | bigint };
  run(): { modelStatus: number };
  getSolution(): { colValue: Float64Array; rowDual: Float64Array };
  dispose(): void;
}

let loading: Promise<Highs> | undefined;

/** Loads HiGHS on first use. In Node `#highs` is the package itself; elsewhere, the copy that `scripts/embed-highs.js` makes. */
export function loadHighs(): Promise<Highs> {
  loading ??= import('#highs')
    .then((module) => (module.default as unknown as () => Promise<Highs>)())
    .catch((error: unknown) => {
      loading = undefined;
      throw error;
    });
  return loading;
}
