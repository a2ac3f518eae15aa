// Conference scheduling: a timeslot and a room for each talk. Long labs overlap the short talks' timeslots.
import { bool, count, defineModel, id, instant, int, max, min, ref, refs, text, variable } from 'plankiln';
import { createRandom, range } from '../generate/random.js';

const time = () => instant({ zone: 'Europe/Brussels' });

const schema = defineModel({
  tags: { id: id() },
  timeslots: { id: id(), start: time(), end: time(), type: text(), tags: refs('tags') },
  rooms: { id: id(), capacity: int(), type: text(), tags: refs('tags'), unavailable: refs('timeslots') },
  speakers: { id: id(), unavailable: refs('timeslots'), undesiredTags: refs('tags') },
  tracks: { id: id() },
  talks: {
    id: id(),
    type: text(),
    language: text(),
    level: int(),
    favourites: int(),
    crowded: bool(),
    track: ref('tracks'),
    speakers: refs('speakers'),
    prerequisites: refs('talks'),
    contentTags: refs('tags'),
    exclusiveTags: refs('tags'),
    requiredRoomTags: refs('tags'),
    preferredTimeslotTags: refs('tags'),
    timeslot: variable('timeslots'),
    room: variable('rooms'),
  },
});

export const conference = schema.constraints(({ forEach, forEachPair }) => {
  const talks = forEach('talks');
  const appearances = talks.flatten((talk) => talk.speakers);
  const together = forEachPair('talks', ({ timeslot: a }, { timeslot: b }) => a.start.lt(b.end).and(b.start.lt(a.end)));
  return {
    'Timeslot type': talks.filter((talk) => talk.type.ne(talk.timeslot.type)).penalize('hard'),
    'Room type': talks.filter((talk) => talk.type.ne(talk.room.type)).penalize('hard'),
    'Room unavailable': talks.filter(({ room, timeslot }) => room.unavailable.contains(timeslot)).penalize('hard'),
    'Room tags': talks.filter((talk) => talk.room.tags.containsAll(talk.requiredRoomTags).not()).penalize('hard'),
    'Room conflict': together.filter((a, b) => a.room.eq(b.room)).penalize('hard'),
    'Speaker unavailable': appearances
      .filter((talk, speaker) => speaker.unavailable.contains(talk.timeslot))
      .penalize('hard'),
    'Speaker conflict': together.filter((a, b) => a.speakers.intersects(b.speakers)).penalize('hard'),
    'Exclusive talks': together.filter((a, b) => a.exclusiveTags.intersects(b.exclusiveTags)).penalize('hard'),
    Prerequisite: talks
      .join('talks', (talk, before) => talk.prerequisites.contains(before))
      .filter((talk, before) => before.timeslot.end.gt(talk.timeslot.start))
      .penalize('hard'),
    'Speaker pause': forEachPair('talks', (a, b) =>
      a.speakers
        .intersects(b.speakers)
        .and(a.timeslot.end.lte(b.timeslot.start))
        .and(b.timeslot.start.lt(a.timeslot.end.plusMinutes(30))),
    ).penalize('hard'),
    'Crowd control': talks
      .filter((talk) => talk.crowded)
      .groupBy((talk) => [talk.timeslot, count()])
      .penalize('hard', (_, crowded) => crowded.minus(2).max(0)),

    'Track conflict': together.filter((a, b) => a.track.eq(b.track)).penalize('soft', () => 10),
    'Content conflict': together.filter((a, b) => a.contentTags.intersects(b.contentTags)).penalize('soft', () => 100),
    'Track room stability': forEachPair('talks', (a, b) =>
      a.track.eq(b.track).and(a.timeslot.start.day().eq(b.timeslot.start.day())).and(a.room.ne(b.room)),
    ).penalize('soft', () => 10),
    'Level flow': forEachPair('talks', (a, b) =>
      a.contentTags.intersects(b.contentTags).and(a.level.lt(b.level)).and(a.timeslot.end.gt(b.timeslot.start)),
    ).penalize('soft', () => 10),
    'Language diversity': forEachPair('talks', (a, b) =>
      a.timeslot.eq(b.timeslot).and(a.language.ne(b.language)),
    ).reward('soft'),
    'Popular talks': forEachPair('talks', (a, b) =>
      a.favourites.lt(b.favourites).and(a.room.capacity.gt(b.room.capacity)),
    ).penalize('soft'),
    'Preferred timeslot': talks
      .filter((talk) => talk.timeslot.tags.containsAll(talk.preferredTimeslotTags).not())
      .penalize('soft', () => 20),
    'Undesired timeslot': appearances
      .filter((talk, speaker) => speaker.undesiredTags.intersects(talk.timeslot.tags))
      .penalize('soft', () => 20),
    'Speaker stay': appearances
      .groupBy(({ timeslot }, speaker) => [speaker, min(timeslot.start.day()), max(timeslot.start.day())])
      .penalize('soft', (_, first, last) => last.minus(first).times(20)),
  };
});

const DAY = [
  ['10:15', '12:15', 'lab'],
  ['10:15', '11:00', 'talk'],
  ['11:30', '12:15', 'talk'],
  ['13:00', '15:00', 'lab'],
  ['13:00', '13:45', 'talk'],
  ['14:00', '14:45', 'talk'],
  ['15:30', '16:15', 'talk'],
  ['16:30', '17:15', 'talk'],
] as const;

/** `size` talks over three days, in enough rooms to be nine tenths full. */
export function generateConference(size: number, seed: number) {
  const random = createRandom(seed);
  const names = (prefix: string, length: number) => range(length).map((index) => `${prefix} ${index}`);

  const few = <T>(items: readonly T[], length: number) => random.shuffled(items).slice(0, length);
  const [contents, exclusives] = [names('content', size >> 2), names('exclusive', size >> 4)];
  const [equipment, dayParts] = [
    ['recorded', 'wide screen'],
    ['morning', 'afternoon'],
  ];

  const timeslots = [1, 2, 3].flatMap((day) =>
    DAY.map(([start, end, type]) => ({
      id: `${day} ${start} ${type}`,
      start: `2025-10-0${day}T${start}`,
      end: `2025-10-0${day}T${end}`,
      type,
      tags: [start < '13' ? 'morning' : 'afternoon'],
    })),
  );
  const slotIds = timeslots.map((timeslot) => timeslot.id);
  const labs = Math.round(size / 12);
  const labRooms = Math.ceil(labs / 6 / 0.9);
  const rooms = range(labRooms + Math.ceil((size - labs) / 18 / 0.9)).map((room) => ({
    id: room,
    capacity: 50 * random.int(1, 12),
    type: room < labRooms ? 'lab' : 'talk',
    tags: room % 2 === 0 ? equipment : random.subset(equipment, 0.3),
    unavailable: room < labRooms ? [] : random.subset(slotIds, 0.03),
  }));
  const speakers = names('speaker', Math.ceil(0.7 * size)).map((speaker) => ({
    id: speaker,
    unavailable: random.next() < 0.2 ? few(slotIds, 6) : [],
    undesiredTags: few(dayParts, Number(random.next() < 0.2)),
  }));
  const tracks = names('track', 12);
  const talks = range(size).map((talk) => ({
    id: talk,
    type: talk < labs ? 'lab' : 'talk',
    language: random.next() < 0.8 ? 'en' : 'fr',
    level: random.int(1, 3),
    favourites: random.below(1000),
    crowded: random.next() < 0.1,
    track: random.pick(tracks),
    speakers: few(speakers, random.next() < 0.25 ? 2 : 1).map((speaker) => speaker.id),
    prerequisites: talk > 0 && random.next() < 0.1 ? [random.below(talk)] : [],
    contentTags: few(contents, random.int(1, 2)),
    exclusiveTags: few(exclusives, Number(random.next() < 0.2)),
    requiredRoomTags: random.subset(equipment, 0.1),
    preferredTimeslotTags: few(dayParts, Number(random.next() < 0.2)),
  }));
  const rowsOf = (ids: string[]) => ids.map((name) => ({ id: name }));
  const tags = rowsOf([...contents, ...exclusives, ...equipment, ...dayParts]);
  return { tags, timeslots, rooms, speakers, tracks: rowsOf(tracks), talks };
}
