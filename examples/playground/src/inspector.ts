// The selected item: what it breaks, and the controls that pin or move it.
import type { Blame } from './blame.js';
import { byId, html } from './dom.js';
import { amountOf, signed } from './format.js';
import { rowOf, type Choice, type Edit, type Item, type Picture } from './views/view.js';

type OnEdit = (edits: Edit[]) => void;

function drawChoice({ label, options }: Choice) {
  const entries = options.map((option) => html('option', {}, option.label));
  return html('label', {}, `${label} `, html('select', {}, entries));
}

/** The lists outlast a redraw, which would close them and take the keyboard away. */
function showChoices(item: Item, choices: readonly Choice[], onEdit: OnEdit): void {
  const lists = byId('choices');
  if (lists.dataset.of !== item) lists.replaceChildren(...choices.map(drawChoice));
  lists.dataset.of = item;
  lists.querySelectorAll('select').forEach((select, index) => {
    const { options } = choices[index]!;
    if (select !== document.activeElement) select.selectedIndex = options.findIndex(({ chosen }) => chosen);
    select.onchange = () => onEdit(options[select.selectedIndex]!.edits);
  });
}

function drawBreaks(items: readonly Item[], blame: Blame) {
  const charges = items.flatMap((item) => blame.get(item) ?? []);
  const constraints = [...new Set(charges.map(({ constraint }) => constraint))];
  if (constraints.length === 0) return [html('li', { class: 'good' }, 'Breaks no rule.')];
  return constraints
    .sort((a, b) => a.level.localeCompare(b.level))
    .map((constraint) => {
      const matches = new Set(charges.filter((charge) => charge.constraint === constraint).map(({ match }) => match));
      const total = [...matches].reduce((sum, { score }) => sum + amountOf(score), 0);
      const { name, level } = constraint;
      return html('li', {}, html('i', { class: level }), name, html('b', {}, `${signed(total)} ${level}`));
    });
}

export function showInspector(item: Item | undefined, picture: Picture, blame: Blame, onEdit: OnEdit): void {
  byId('inspector').hidden = item === undefined;
  if (item === undefined) return byId('choices').removeAttribute('data-of');
  const { title, facts, related = [], pin, choices = [] } = picture.details(...rowOf(item));
  byId('item').textContent = title;
  byId('facts').textContent = facts;
  byId('breaks').replaceChildren(...drawBreaks([item, ...related], blame));
  Object.assign(byId('pin'), { hidden: !pin, textContent: pin?.label, onclick: () => onEdit(pin!.edits) });
  showChoices(item, choices, onEdit);
}
