const DEEPEST = 64;

/**
 * A 64-bit hash of a JSON value, whatever its spacing and key order. It tells an edited or damaged file from a whole
 * one; it is no signature.
 */
export function checksum(json: unknown): string {
  let low = 0x811c9dc5;
  let high = 0x9e3779b9;
  const absorb = (text: string): void => {
    let [a, b] = [Math.imul(low ^ text.length, 0x01000193), high];
    for (let i = 0; i < text.length; i++) {
      a = Math.imul(a ^ text.charCodeAt(i), 0x01000193);
      b = (Math.imul(b, 0x85ebca6b) + (a ^ (a >>> 15))) | 0;
    }
    [low, high] = [a, b];
  };
  const walk = (value: unknown, depth: number): void => {
    if (depth > DEEPEST) throw new Error(`it is nested more than ${DEEPEST} deep`);
    if (typeof value !== 'object' || value === null) {
      absorb(typeof value);
      absorb(String(value));
      return;
    }
    const fields = value as Record<string, unknown>;
    const keys = Array.isArray(value)
      ? Object.keys(value)
      : Object.keys(value)
          .filter((key) => fields[key] !== undefined)
          .sort();
    absorb(`${Array.isArray(value) ? '[' : '{'}${keys.length}`);
    for (const key of keys) {
      absorb(key);
      walk(fields[key], depth + 1);
    }
  };
  walk(json, 0);
  return [high, low].map((half) => (half >>> 0).toString(16).padStart(8, '0')).join('');
}
