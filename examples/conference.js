// A one-day conference: give every talk a slot and a room.
//   plankiln solve examples/conference.json --model examples/conference.js --time 2s --out programme.json
import { defineModel, id, int, ref, refs, text, variable } from 'plankiln';

export default defineModel({
  slots: { id: id() },
  rooms: { id: id(), seats: int() },
  speakers: { id: id(), away: refs('slots') },
  talks: {
    id: id(),
    speaker: ref('speakers'),
    track: text(),
    audience: int(),
    slot: variable('slots'),
    room: variable('rooms'),
  },
}).constraints(({ forEach, forEachPair }) => {
  const together = (alike) => forEachPair('talks', (a, b) => a.slot.eq(b.slot).and(alike(a, b)));
  return {
    'Room clash': together((a, b) => a.room.eq(b.room)).penalize('hard'),
    'Speaker clash': together((a, b) => a.speaker.eq(b.speaker)).penalize('hard'),
    'Speaker away': forEach('talks')
      .filter(({ speaker, slot }) => speaker.away.contains(slot))
      .penalize('hard'),
    'Track overlap': together((a, b) => a.track.eq(b.track)).penalize('soft', 20),
    'People standing': forEach('talks').penalize('soft', ({ audience, room }) => audience.minus(room.seats).max(0)),
  };
});
