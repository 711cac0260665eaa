interface Store {
  readonly budget: number;
  bytes: number;
  /** Least recently used first. */
  readonly entries: Map<string, { value: unknown; bytes: number }>;
}

/**
 * What fits on the same training rows can share: Gram blocks, neighbour lists, factors and warm starts.
 * A key must name everything else that its value depends on, and a value must never be changed.
 */
export class FitCache {
  #store: Store;
  #prefix = '';

  /** @param budget bytes of typed arrays to keep; the least recently used go first */
  constructor(budget = 2 ** 29) {
    this.#store = { budget, bytes: 0, entries: new Map() };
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
