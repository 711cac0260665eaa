import type { SceneData } from '@twinfold/charts/internal';
import { useEffect, useState } from 'preact/hooks';

const WHOLE_SPREAD_MS = 2400;

/** The scene with the labels only as far as they have spread, and the means to start them again from the given ones. */
export function useSpread(scene: SceneData, hops: number[] | undefined): [SceneData, () => void] {
  const [reach, setReach] = useState(Infinity);
  const furthest = Math.max(0, ...(hops ?? []));
  useEffect(() => {
    if (reach === Infinity) return;
    const timer = setTimeout(() => setReach(reach < furthest ? reach + 1 : Infinity), WHOLE_SPREAD_MS / (furthest + 1));
    return () => clearTimeout(timer);
  }, [reach, furthest]);
  const replay = (): void => setReach(0);
  if (!hops || reach === Infinity) return [scene, replay];
  return [
    { edges: scene.edges, dots: scene.dots.map((dot, i) => (hops[i] <= reach ? dot : { ...dot, group: undefined })) },
    replay,
  ];
}
