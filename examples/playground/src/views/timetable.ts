// Periods and rooms by days.
import type { Id, Match } from 'plankiln';
import type { TimetablingSchema } from 'plankiln/problems';
import { html } from '../dom.js';
import { counted } from '../format.js';
import { clickable, hueOf, indexBy, item, range, rowsIn, weekday, type View } from './view.js';

export const timetable: View<TimetablingSchema> = ({ slots, rooms, courses, lectures }) => {
  const days = range(slots.at(-1)!.day + 1);
  const periods = range(slots.at(-1)!.period + 1);
  const slotAt = (day: number, period: number) => slots[day * periods.length + period]!.id;
  const inSlot = indexBy(lectures, ({ slot }) => slot);
  const ofCourse = indexBy(lectures, ({ course }) => course);
  const courseIndexes = new Map(courses.map(({ id }, index) => [id, index]));
  const courseOf = (lecture: number) => courses[courseIndexes.get(lectures[lecture]!.course)!]!;

  function place(index: number, change: { slot?: Id; room?: Id; pinned?: boolean }) {
    const { id, slot, room } = lectures[index]!;
    return [{ table: 'lectures', id, fields: { slot, room, pinned: true, ...change } }];
  }

  function drawLecture(index: number) {
    const { course, pinned } = lectures[index]!;
    const look = { class: 'tile filled', '--hue': hueOf(courseIndexes.get(course)!), 'data-pinned': pinned };
    return html('div', { ...clickable('lectures', index), ...look, 'data-draggable': true }, String(course));
  }

  function drawRow(period: number, room: number) {
    const { id, seats } = rooms[room]!;
    const cells = days.map((day) => {
      const held = inSlot(slotAt(day, period)).filter((index) => lectures[index]!.room === id);
      return html('td', { 'data-target': `${day} ${period} ${room}` }, html('div', {}, held.map(drawLecture)));
    });
    const heading = room === 0 ? html('th', { rowspan: rooms.length, class: 'period' }, `${period + 1}`) : [];
    return html('tr', {}, heading, html('th', {}, `${id} `, html('small', {}, `${seats}`)), cells);
  }

  function lecturesIn(match: Match): number[] {
    const rows = rowsIn(match);
    const { table, id } = rows[0]!;
    if (table === 'lectures') return rows.map(({ index }) => index);
    if (table === 'courses') return ofCourse(id!);
    const [, day, period] = match.items as [curriculum: unknown, day: number, period: number];
    return inSlot(slotAt(day, period)).filter((index) => courseOf(index).curricula.includes(id!));
  }

  const heads = days.map((day) => html('th', {}, weekday(day)));
  return {
    element: html(
      'table',
      { class: 'timetable' },
      html('thead', {}, html('tr', {}, html('th', { colspan: 2 }, 'Period, room'), heads)),
      periods.map((period) =>
        html(
          'tbody',
          {},
          range(rooms.length).map((room) => drawRow(period, room)),
        ),
      ),
    ),
    size: `${counted(lectures.length, 'lecture')}, ${counted(rooms.length, 'room')}`,
    hint: 'Click a lecture to see what it breaks. Drag it to another room or period to pin it there.',
    blamedFor: (match) => lecturesIn(match).map((index) => item('lectures', index)),
    details(_, index) {
      const { id, slot, room, pinned } = lectures[index]!;
      const { teacher, students, minDays, curricula } = courseOf(index);
      const times = slots.map(({ id, day, period }) => ({
        label: `${weekday(day)}, period ${period + 1}`,
        chosen: id === slot,
        edits: place(index, { slot: id }),
      }));
      const places = rooms.map(({ id, seats }) => ({
        label: `${id} (${seats})`,
        chosen: id === room,
        edits: place(index, { room: id }),
      }));
      return {
        title: String(id),
        facts: `Teacher ${teacher}, ${students} students, on at least ${counted(minDays, 'day')}. Curricula: ${curricula.join(', ') || 'none'}.`,
        pin: { label: pinned ? 'Unpin' : 'Pin', edits: place(index, { pinned: !pinned }) },
        choices: [
          { label: 'When', options: times },
          { label: 'Room', options: places },
        ],
      };
    },
    drop(index, { target }) {
      if (target === undefined) return { edits: [] };
      const [day, period, room] = target.split(' ').map(Number);
      return { edits: place(index, { slot: slotAt(day!, period!), room: rooms[room!]!.id }) };
    },
  };
};
