// A map, for tours and for fleets with or without time windows.
import type { Id, ProblemRow } from 'plankiln';
import type { TspSchema, VrptwSchema } from 'plankiln/problems';
import { svg } from '../dom.js';
import { counted } from '../format.js';
import { drawable, projectionOf } from './projection.js';
import { clickable, hueOf, item, itemsIn, type Details, type Edit, type View } from './view.js';

/** A row with the fields that only the larger routing models have. */
type Widened<T extends keyof TspSchema> = Partial<ProblemRow<VrptwSchema, T>>;

export const routes: View<TspSchema> = ({ places, vehicles, visits }) => {
  const drawn = drawable(places);
  const { viewBox, toMap, fromMap } = projectionOf(drawn);
  const points = new Map(drawn.map((place) => [place.id, toMap(place)]));
  const visitIndexes = new Map(visits.map(({ id }, index) => [id, index]));
  const visitOf = (id: Id) => visits[visitIndexes.get(id)!]!;
  const stops = new Map(
    vehicles.flatMap(({ route = [] }, vehicle) => route.map((id, position) => [id, { vehicle, position }] as const)),
  );
  const isMovable = !('distances' in places[0]!);
  const radius = Math.max(2, Math.min(9, 90 / Math.sqrt(visits.length)));

  function line(placeIds: Id[], kind: string) {
    const path = placeIds.map((id) => `${points.get(id)!.x},${points.get(id)!.y}`).join(' ');
    return svg('polyline', { points: path, class: kind });
  }

  function drawRoute({ id, depot, route = [], served = 0 }: (typeof vehicles)[number], index: number) {
    if (route.length === 0) return [];
    const path = route.map((stop) => visitOf(stop).place);
    return svg(
      'g',
      { ...clickable('vehicles', index), '--hue': hueOf(index), 'aria-label': `Vehicle ${id}` },
      line([depot, ...path, depot], 'trip'),
      line(path, 'stops'),
      line([depot, ...path.slice(0, served)], 'served'),
    );
  }

  function drawVisit({ id, place }: (typeof visits)[number], index: number) {
    const { x, y } = points.get(place)!;
    const stop = stops.get(id);
    const pinned = stop && stop.position < (vehicles[stop.vehicle]!.served ?? 0);
    const look = { '--hue': stop && hueOf(stop.vehicle), 'data-pinned': pinned, 'aria-label': `Stop ${id}` };
    return svg('circle', {
      ...clickable('visits', index),
      ...look,
      'data-draggable': isMovable,
      'data-small': true,
      cx: x,
      cy: y,
      r: radius,
    });
  }

  function drawDepot(depot: Id) {
    const { x, y } = points.get(depot)!;
    return svg('path', { class: 'depot', d: `M${x} ${y - 15}l14 12v15h-28v-15z` });
  }

  /** The search has moved on since this picture, so the routes to pin are sent along. */
  function serve(vehicle: number, served: number): Edit[] {
    return vehicles.map(({ id, route }, index) => ({
      table: 'vehicles',
      id,
      fields: index === vehicle ? { route, served } : { route },
    }));
  }

  function describeVehicle(index: number): Details {
    const { id, route = [], served, capacity }: Widened<'vehicles'> = vehicles[index]!;
    const load = route.reduce<number>((sum, stop) => sum + ((visitOf(stop) as Widened<'visits'>).demand ?? 0), 0);
    return {
      title: `Vehicle ${id}`,
      facts: `${counted(route.length, 'stop')}${capacity === undefined ? '' : `, with a load of ${load} of ${capacity}`}.`,
      related: route.map((stop) => item('visits', visitIndexes.get(stop)!)),
      pin: { label: served ? 'Unpin' : 'Pin', edits: serve(index, served ? 0 : route.length) },
    };
  }

  function describeVisit(index: number): Details {
    const { id, demand, ready, due, start }: Widened<'visits'> = visits[index]!;
    const stop = stops.get(id!);
    if (!stop) return { title: `Stop ${id}`, facts: 'On no route yet.' };
    const { id: vehicle, served = 0 } = vehicles[stop.vehicle]!;
    const pinned = stop.position < served;
    const facts = [
      `Number ${stop.position + 1} for vehicle ${vehicle}.`,
      demand === undefined ? '' : `Demand ${demand}.`,
      due === undefined ? '' : `Open from ${ready} to ${due}, and served at ${start}.`,
    ];
    return {
      title: `Stop ${id}`,
      facts: facts.join(' '),
      related: [item('vehicles', stop.vehicle)],
      pin: {
        label: pinned ? 'Unpin from here' : 'Pin up to here',
        edits: serve(stop.vehicle, stop.position + (pinned ? 0 : 1)),
      },
    };
  }

  const fixed =
    drawn === places
      ? 'The file fixes the distances, so stops cannot be moved.'
      : 'The file has no coordinates, so its stops are drawn on a ring.';
  const note = isMovable ? 'Drag a stop to a new address.' : fixed;
  const depots = [...new Set(vehicles.map(({ depot }) => depot))];
  const element = svg(
    'svg',
    { class: 'map', viewBox },
    vehicles.map(drawRoute),
    visits.map(drawVisit),
    depots.map(drawDepot),
  );
  return {
    element,
    size: `${counted(visits.length, 'stop')}, ${counted(vehicles.filter(({ route }) => route?.length).length, 'route')}`,
    hint: `Click a stop or a route to see its cost, or to pin it. ${note}`,
    blamedFor: itemsIn,
    details: (table, index) => (table === 'vehicles' ? describeVehicle : describeVisit)(index),
    drop(index, { point }) {
      const fields = fromMap(point.matrixTransform(element.getScreenCTM()!.inverse()));
      return { edits: [{ table: 'places', id: visits[index]!.place, fields }] };
    },
  };
};
