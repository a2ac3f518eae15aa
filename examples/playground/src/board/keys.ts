// Arrow keys go from item to item, and Enter or Space selects.
import type { Item } from '../views/view.js';
import { centreOf, itemAt, nameOf, nearest } from './items.js';

const DIRECTIONS: Record<string, [x: number, y: number]> = {
  ArrowLeft: [-1, 0],
  ArrowRight: [1, 0],
  ArrowUp: [0, -1],
  ArrowDown: [0, 1],
};

/** An item off to the side counts as this many times further away than one straight ahead. */
const DETOUR = 3;

export function watchKeys(board: HTMLElement, onSelect: (item: Item | undefined) => void): void {
  board.onkeydown = (event) => {
    const source = itemAt(event);
    if (!source || event.altKey || event.ctrlKey || event.metaKey) return;
    const direction = DIRECTIONS[event.key];
    if (direction) {
      const [x, y] = direction;
      const next = nearest(board.querySelectorAll<HTMLElement>('[data-item]'), centreOf(source), (dx, dy) => {
        const ahead = dx * x + dy * y;
        return ahead > 1 ? ahead + DETOUR * Math.abs(dx * y + dy * x) : Infinity;
      });
      next?.focus();
    } else if (event.key === 'Enter' || event.key === ' ') onSelect(nameOf(source));
    else return;
    event.preventDefault();
  };
}
