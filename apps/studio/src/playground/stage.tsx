import { Crosshair, type Point, SCENE_EXTENT, Scene, type SceneData } from '@twinfold/charts/internal';
import type { JSX } from 'preact';
import { useState } from 'preact/hooks';

const ARROWS: Record<string, Point> = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, 1], ArrowDown: [0, -1] };
const within = (value: number, half: number): number => Number(Math.max(-half, Math.min(half, value)).toFixed(3));
const inScene = (x: number, y: number): Point => [within(x, SCENE_EXTENT.x), within(y, SCENE_EXTENT.y)];

/** The picture, into which points are put by pointer or by keyboard. */
export function Stage({
  title,
  scene,
  onPaint,
}: {
  title: string;
  scene: SceneData;
  onPaint(at: Point): void;
}): JSX.Element {
  const [cursor, setCursor] = useState<Point>();
  const onKeyDown = (event: KeyboardEvent): void => {
    const arrow = ARROWS[event.key];
    if (!arrow) return;
    event.preventDefault();
    const [[x, y], step] = [cursor ?? [0, 0], event.shiftKey ? 0.5 : 0.1];
    setCursor(inScene(x + step * arrow[0], y + step * arrow[1]));
  };
  const onClick = ({ currentTarget, clientX, clientY, detail }: MouseEvent): void => {
    const { left, top, width, height } = (currentTarget as Element).getBoundingClientRect();
    const pointed = inScene(
      SCENE_EXTENT.x * ((2 * (clientX - left)) / width - 1),
      SCENE_EXTENT.y * (1 - (2 * (clientY - top)) / height),
    );
    // A click without a count came from Enter or Space.
    onPaint(detail === 0 ? (cursor ?? [0, 0]) : pointed);
  };
  return (
    <button
      type="button"
      class="stage"
      aria-label={`${title}. Aim with the arrow keys, and press Enter to add or erase.`}
      onKeyDown={onKeyDown}
      onClick={onClick}
      onBlur={() => setCursor(undefined)}
    >
      <Scene title={title} {...scene}>
        {cursor && <Crosshair at={cursor} />}
      </Scene>
    </button>
  );
}
