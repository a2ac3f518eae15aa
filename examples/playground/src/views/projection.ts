interface Point {
  readonly x: number;
  readonly y: number;
}

const SIDE = 1000;
const MARGIN = 20;

/** Between a file's coordinates and the map's, which has north at the top and a longer side of about 1,000 units. */
export function projectionOf(places: readonly Point[]) {
  const bounds = (values: number[]) => [
    values.reduce((a, b) => Math.min(a, b)),
    values.reduce((a, b) => Math.max(a, b)),
  ];
  const [left, right] = bounds(places.map(({ x }) => x)) as [number, number];
  const [bottom, top] = bounds(places.map(({ y }) => y)) as [number, number];
  const scale = SIDE / Math.max(right - left, top - bottom);
  const isWhole = places.every(({ x, y }) => Number.isInteger(x) && Number.isInteger(y));
  // A routing model is made for its file's extent and decimal places, so a moved place must keep within both.
  const fit = (value: number, min: number, max: number) =>
    Math.min(max, Math.max(min, +value.toFixed(isWhole ? 0 : 1)));
  return {
    viewBox: [-MARGIN, -MARGIN, (right - left) * scale + 2 * MARGIN, (top - bottom) * scale + 2 * MARGIN].join(' '),
    toMap: ({ x, y }: Point) => ({ x: Math.round((x - left) * scale), y: Math.round((top - y) * scale) }),
    fromMap: ({ x, y }: Point) => ({ x: fit(left + x / scale, left, right), y: fit(top - y / scale, bottom, top) }),
  };
}

/** A file of distances alone has no coordinates. Its places go on a ring. */
export function drawable<P extends Point>(places: readonly P[]): readonly P[] {
  if (places.some(({ x, y }) => x !== places[0]!.x || y !== places[0]!.y)) return places;
  const angle = (index: number) => (2 * Math.PI * index) / Math.max(2, places.length);
  const ring = (place: P, index: number) => ({ ...place, x: Math.cos(angle(index)), y: Math.sin(angle(index)) });
  return places.map(ring);
}
