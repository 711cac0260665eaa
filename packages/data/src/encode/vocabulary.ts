/** Counts of words, or tf-idf scaled to unit length. */
export type TextWeighting = 'counts' | 'tfidf';

export interface Vocabulary {
  readonly words: readonly string[];
  /** Each word's inverse document frequency; absent for plain counts. */
  readonly rarity?: Float64Array;
}

const MOST_WORDS = 50_000;
/** From this many texts on, a word must be in two of them. */
const MANY_TEXTS = 200;

/** Runs of letters and digits; scripts that use no spaces go by character. */
function wordsOf(text: string): string[] {
  return text.toLowerCase().match(/[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}]|[\p{L}\p{M}\p{N}]+/gu) ?? [];
}

export function fitVocabulary(texts: readonly string[], weighting: TextWeighting = 'tfidf'): Vocabulary {
  const frequencies = new Map<string, number>();
  for (const text of texts)
    for (const word of new Set(wordsOf(text))) frequencies.set(word, (frequencies.get(word) ?? 0) + 1);
  const kept = [...frequencies]
    .filter(([, frequency]) => frequency > 1 || texts.length < MANY_TEXTS)
    .sort((a, b) => b[1] - a[1] || (a[0] < b[0] ? -1 : 1))
    .slice(0, MOST_WORDS);
  const rarity = Float64Array.from(kept, ([, frequency]) => 1 + Math.log((1 + texts.length) / (1 + frequency)));
  return { words: kept.map(([word]) => word), rarity: weighting === 'tfidf' ? rarity : undefined };
}

/** A function from a text to the weights of its known words, by position in the vocabulary. */
export function textWeigher({ words, rarity }: Vocabulary): (text: string) => Map<number, number> {
  const positions = new Map(words.map((word, position) => [word, position]));
  return (text) => {
    const weights = new Map<number, number>();
    for (const word of wordsOf(text)) {
      const position = positions.get(word);
      if (position !== undefined) weights.set(position, (weights.get(position) ?? 0) + (rarity?.[position] ?? 1));
    }
    const length = rarity ? Math.sqrt([...weights.values()].reduce((total, weight) => total + weight * weight, 0)) : 1;
    for (const [position, weight] of weights) weights.set(position, weight / length);
    return weights;
  };
}
