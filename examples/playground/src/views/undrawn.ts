// Stands in for the picture of a plan that would hold up the page for seconds.
import { html } from '../dom.js';
import { counted } from '../format.js';
import type { View } from './view.js';

/** Of any one table. */
const MAX_ROWS = 15_000;

export const unlessTooLarge =
  (view: View): View =>
  (solution) => {
    const rows = Math.max(...Object.values(solution).map((table) => (Array.isArray(table) ? table.length : 0)));
    if (rows <= MAX_ROWS) return view(solution);
    return {
      element: html('p', {}, `This plan is too large to draw: the limit is ${counted(MAX_ROWS, 'item')}.`),
      size: counted(rows, 'item'),
      hint: 'It is solved all the same, and can be downloaded.',
      blamedFor: () => [],
      details: () => ({ title: '', facts: '' }),
    };
  };
