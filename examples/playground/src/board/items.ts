// Finds a picture's items among the page's elements.
import type { Item } from '../views/view.js';

export const itemAt = ({ target }: Event) => (target as Element).closest<HTMLElement>('[data-item]');

export const nameOf = (element: Element | null) =>
  (element?.getAttribute('data-item') ?? undefined) as Item | undefined;

export function centreOf(element: Element): DOMPoint {
  const { x, y, width, height } = element.getBoundingClientRect();
  return new DOMPoint(x + width / 2, y + height / 2);
}

/** The element whose centre is nearest to a point. `distanceOf` gives Infinity for an offset that is out of bounds. */
export function nearest(
  elements: Iterable<HTMLElement>,
  from: DOMPoint,
  distanceOf: (dx: number, dy: number) => number,
): HTMLElement | undefined {
  let best: HTMLElement | undefined;
  let least = Infinity;
  for (const element of elements) {
    const { x, y } = centreOf(element);
    const distance = distanceOf(x - from.x, y - from.y);
    if (distance < least) [best, least] = [element, distance];
  }
  return best;
}
