interface Store {
  readonly budget: number;
  bytes: number;
  /** Least recently used first. */
  readonly entries: Map<string, { value: unknown; bytes: number }>;
  /** What `hold` has made, how to release it, and how many calls of `during` are running. */
  held: { values: Map<string, unknown>; bytes: number; releases: (() => void)[]; users: number };
}

const nothingHeld = (): Store['held'] => ({ values: new Map(), bytes: 0, releases: [], users: 0 });

/**
 * What fits on the same training rows can share: Gram blocks, neighbour lists, factors and warm starts.
 * A key must name everything else that its value depends on, and a value must never be changed.
 */
export class FitCache {
  #store: Store;
  #prefix = '';

  /** @param budget bytes of typed arrays to keep; the least recently used go first */
  constructor(budget = 2 ** 29) {
    this.#store = { budget, bytes: 0, entries: new Map(), held: nothingHeld() };
  }

  /** A view with keys of its own, on the same budget: for a sub-problem, or a step that changes the rows. */
  scope(name: string | number): FitCache {
    const scoped = new FitCache();
    scoped.#store = this.#store;
    scoped.#prefix = `${this.#prefix}${name}/`;
    return scoped;
  }

  get<Value>(key: string): Value | undefined {
    const { entries } = this.#store;
    const entry = entries.get(this.#prefix + key);
    if (!entry) return undefined;
    entries.delete(this.#prefix + key);
    entries.set(this.#prefix + key, entry);
    return entry.value as Value;
  }

  set<Value>(key: string, value: Value): Value {
    const store = this.#store;
    const bytes = bytesOf(value);
    this.#drop(this.#prefix + key);
    if (bytes > store.budget) return value;
    for (const oldest of store.entries.keys()) {
      if (store.bytes + bytes <= store.budget) break;
      this.#drop(oldest);
    }
    store.entries.set(this.#prefix + key, { value, bytes });
    store.bytes += bytes;
    return value;
  }

  async remember<Value>(key: string, compute: () => Value | Promise<Value>): Promise<Value> {
    return this.get<Value>(key) ?? this.set(key, await compute());
  }

  /** Runs `work`. What is held meanwhile is released once no such call is running. */
  async during<Result>(work: () => Promise<Result>): Promise<Result> {
    const { held } = this.#store;
    held.users++;
    try {
      return await work();
    } finally {
      if (--held.users === 0) {
        this.#store.held = nothingHeld();
        for (const release of held.releases) release();
      }
    }
  }

  /**
   * As `remember`, for what the garbage collector cannot free, such as WebAssembly memory. It has a budget of its own and
   * is never dropped early. Undefined outside `during`, or past the budget.
   */
  hold<Value>(
    key: string,
    bytes: number,
    make: (onRelease: (release: () => void) => void) => Value,
  ): Value | undefined {
    const { held, budget } = this.#store;
    if (!held.values.has(this.#prefix + key) && held.users > 0 && held.bytes + bytes <= budget) {
      held.values.set(
        this.#prefix + key,
        make((release) => held.releases.push(release)),
      );
      held.bytes += bytes;
    }
    return held.values.get(this.#prefix + key) as Value | undefined;
  }

  #drop(key: string): void {
    this.#store.bytes -= this.#store.entries.get(key)?.bytes ?? 0;
    this.#store.entries.delete(key);
  }
}

function bytesOf(value: unknown): number {
  if (ArrayBuffer.isView(value)) return value.byteLength;
  if (typeof value !== 'object' || value === null) return 8;
  return Object.values(value).reduce<number>((total, part) => total + bytesOf(part), 0);
}
