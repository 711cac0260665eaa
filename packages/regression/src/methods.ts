export { Svr } from './svr.ts';
export { SparseTwinParametricSvr } from './twin/stpisvr.ts';
export { TwinParametricSvr } from './twin/tpisvr.ts';
