// The score, and each constraint's share of it.
import type { Explanation, Score } from 'plankiln';
import { byId, html } from './dom.js';
import { amountOf, signed } from './format.js';

function verdictOf({ unassigned, feasible }: Score): [text: string, look: string] {
  if (unassigned > 0) return [`${signed(unassigned)} unassigned`, 'muted'];
  return feasible ? ['Feasible', 'good'] : ['Infeasible', 'bad'];
}

export function showScore(score: Score): void {
  const [textContent, className] = verdictOf(score);
  Object.assign(byId('verdict'), { textContent, className });
  const level = (amount: number, name: string) => html('span', {}, signed(amount), html('small', {}, ` ${name} `));
  byId('score').replaceChildren(level(score.hard, 'hard'), level(score.soft, 'soft'));
}

export function showConstraints(
  { constraints }: Explanation,
  spotlight: string | undefined,
  onSpotlight: (name: string | undefined) => void,
): void {
  const list = byId('constraints');
  // The rows outlast a redraw, or it could come between a press and its release.
  if (list.children.length !== constraints.length) {
    const parts = () => [html('i'), html('span'), html('span', { class: 'bar' }), html('b')];
    list.replaceChildren(...constraints.map(() => html('button', {}, parts())));
  }
  const sizeOf = ({ score }: { score: Score }) => Math.abs(amountOf(score));
  constraints.forEach((constraint, index) => {
    const { name, level, score, count } = constraint;
    const largest = Math.max(...constraints.filter((other) => other.level === level).map(sizeOf));
    const row = list.children[index] as HTMLElement;
    const [dot, label, , total] = row.children;
    dot!.className = count > 0 ? level : '';
    label!.textContent = name;
    total!.textContent = `${signed(amountOf(score))} ${level}`;
    row.title = `Matches: ${count}. Click to pick them out.`;
    row.className = count > 0 ? level : 'muted';
    row.ariaPressed = String(name === spotlight);
    row.style.setProperty('--share', String(sizeOf(constraint) / (largest || 1)));
    row.onclick = () => onSpotlight(name === spotlight ? undefined : name);
  });
}
