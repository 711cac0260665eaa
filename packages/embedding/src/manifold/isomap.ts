import { range } from '@twinfold/core';
import { basisOption, defineEmbedder, type Shape, stored } from '@twinfold/estimator';
import { edgeLengths, queryNeighbors } from '@twinfold/graphs';
import { cachedNeighbors } from '@twinfold/graphs/internal';
import { chooseBasis } from '@twinfold/kernels';
import { type AnyMatrix, DenseMatrix } from '@twinfold/linalg';
import * as v from 'valibot';
import { bridge } from '../core/bridges.ts';
import { type Readout, readOut, readoutFields, toProducts } from '../core/gram.ts';
import { neighborsOption, requireComponents, spectralOptions } from '../core/options.ts';
import { embedGeodesics } from './geodesics.ts';

interface Geodesics extends Readout {
  rows: AnyMatrix;
  neighbors: number;
  /** Training rows × basis rows. */
  paths: DenseMatrix;
}

const BAND_ROWS = 512;

const shape: Shape<Geodesics> = {
  schema: v.pipe(
    v.object({ ...readoutFields, rows: stored.matrix, neighbors: stored.count, paths: stored.dense }),
    v.check(({ rows, paths }) => rows.rows === paths.rows),
  ),
  // A new row reaches the graph through whichever of its neighbours gives the shortest path.
  transform(state, query) {
    const { k, indices, distances } = queryNeighbors(state.rows, query, state.neighbors);
    const placed = new DenseMatrix(query.rows, state.offsets.length);
    for (let top = 0; top < query.rows; top += BAND_ROWS) {
      const band = new DenseMatrix(Math.min(BAND_ROWS, query.rows - top), state.paths.columns);
      for (let i = 0; i < band.rows; i++) {
        const shortest = band.row(i).fill(Infinity);
        for (let at = (top + i) * k; at < (top + i + 1) * k; at++) {
          const onward = state.paths.row(indices[at]);
          for (let j = 0; j < onward.length; j++) shortest[j] = Math.min(shortest[j], distances[at] + onward[j]);
        }
      }
      placed.data.set(readOut(state, toProducts(band)).data, top * placed.columns);
    }
    return placed;
  },
};

/** Isomap, after Tenenbaum, de Silva and Langford (2000); with a reduced basis, landmark Isomap. */
export class Isomap extends defineEmbedder({
  id: 'isomap',
  name: 'Isomap',
  summary:
    'Keeps distances measured along the data. For a curved sheet without holes; above about 3000 rows, give basis a count such as 300.',
  problem: 'Classical scaling of the shortest paths in the neighbour graph.',
  cost: 'O(nb(k + log n)) time and O(nb) memory after the neighbour search, for b basis rows.',
  citation: 'Saul, Weinberger, Sha, Ham and Lee, "Spectral methods for dimensionality reduction", 2006',
  departures: ['Separate components of the graph are joined by their shortest links, with a warning.'],
  options: { ...spectralOptions, neighbors: neighborsOption(8), basis: basisOption },
  shape,
  async fit({ X }, options, context) {
    requireComponents(options.components, X.rows);
    const landmarks = chooseBasis(options.basis, X.rows, options.seed);
    const searching = { ...context, monitor: context.monitor.part(0, 0.2) };
    const lists = await cachedNeighbors(X, options.neighbors, searching);
    const lengths = await bridge(X, edgeLengths(lists), searching);
    const { readout, paths, embedding, eigenvalues } = await embedGeodesics(lengths, landmarks, options, context);
    const state = { ...readout, rows: X.selectRows(range(X.rows)), neighbors: lists.k, paths };
    return { state, embedding, details: { eigenvalues } };
  },
}) {}
