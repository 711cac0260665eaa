import { expose } from 'comlink';
import { catalog } from './catalog.ts';
import { runJob } from './jobs.ts';
import { fitScene } from './scene.ts';
import { preview } from './tables.ts';

const service = { ready: (): void => {}, catalog, fitScene, preview, runJob };

export type Service = typeof service;

expose(service);
