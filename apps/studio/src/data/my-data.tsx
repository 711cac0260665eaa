import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import type { Engine } from '../engine/engine.ts';
import type { MethodInfo } from '../worker/catalog.ts';
import { DropZone, useDroppedFile } from './drop-zone.tsx';
import { Workbench } from './workbench.tsx';

export function MyData({
  methods,
  engine,
  hidden,
  onDrop,
}: {
  methods: MethodInfo[];
  engine: Engine;
  hidden: boolean;
  onDrop(): void;
}): JSX.Element {
  const [opened, setOpened] = useState<{ file: File; id: number }>();
  const open = (file: File): void => {
    if (opened) engine.cancel();
    setOpened({ file, id: (opened?.id ?? 0) + 1 });
  };
  useDroppedFile((file) => {
    open(file);
    onDrop();
  });
  return (
    <div hidden={hidden}>
      {opened ? (
        <Workbench key={opened.id} {...opened} methods={methods} engine={engine} onOpen={open} />
      ) : (
        <DropZone onOpen={open} />
      )}
    </div>
  );
}
