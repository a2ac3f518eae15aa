// Shows a picture, marks its items, and turns pointers and keys into clicks and drags.
import type { Blame } from './blame.js';
import { byId, html } from './dom.js';
import { amountOf } from './format.js';
import type { Drop, Item, Picture } from './views/view.js';

interface Handlers {
  onSelect(item: Item | undefined): void;
  onDrop(item: Item, drop: Drop): void;
}

export interface Marks {
  readonly blame: Blame;
  readonly selected: Item | undefined;
  /** The constraint whose items stand out. */
  readonly spotlight: string | undefined;
}

/** A press that travels fewer pixels is a click. */
const DRAG_DISTANCE = 5;

const itemAt = ({ target }: Event) => (target as Element).closest<HTMLElement>('[data-item]');
const nameOf = (element: Element | null) => (element?.getAttribute('data-item') ?? undefined) as Item | undefined;

export class Board {
  readonly #element = byId('board');
  #press: { source: HTMLElement | null; x: number; y: number; ghost?: HTMLElement } | undefined;

  constructor({ onSelect, onDrop }: Handlers) {
    const board = this.#element;
    board.onpointerdown = (event) => {
      if (event.button !== 0 || event.target === board) return;
      this.#press = { source: itemAt(event), x: event.clientX, y: event.clientY };
      board.setPointerCapture(event.pointerId);
    };
    board.onpointermove = (event) => this.#drag(event);
    board.onpointerup = (event) => {
      const press = this.#release();
      if (!press) return;
      const item = nameOf(press.source);
      const point = new DOMPoint(event.clientX, event.clientY);
      if (press.ghost) onDrop(item!, { target: this.#targetAt(event)?.dataset.target, point });
      onSelect(item);
    };
    board.onpointercancel = () => this.#release();
    board.onkeydown = (event) => {
      if (event.key === 'Escape') onSelect(undefined);
      if (event.key !== 'Enter' && event.key !== ' ') return;
      event.preventDefault();
      onSelect(nameOf(itemAt(event)));
    };
  }

  /** The picture must keep still while the user has hold of it. */
  get isHeld(): boolean {
    return this.#press !== undefined;
  }

  show({ element }: Picture): void {
    const focused = nameOf(document.activeElement);
    this.#element.replaceChildren(element);
    element.querySelector<HTMLElement>(`[data-item="${focused}"]`)?.focus({ preventScroll: true });
  }

  mark({ blame, selected, spotlight }: Marks): void {
    this.#element.classList.toggle('spotlit', spotlight !== undefined);
    for (const element of this.#element.querySelectorAll('[data-item]')) {
      const name = nameOf(element)!;
      const charges = blame.get(name) ?? [];
      const breaks = (level: string) =>
        charges.some(({ constraint, match }) => constraint.level === level && amountOf(match.score) < 0);
      element.classList.toggle('hard', breaks('hard'));
      element.classList.toggle('soft', breaks('soft'));
      element.classList.toggle('selected', name === selected);
      element.classList.toggle(
        'lit',
        charges.some(({ constraint }) => constraint.name === spotlight),
      );
    }
  }

  #targetAt({ clientX, clientY }: PointerEvent) {
    return document.elementFromPoint(clientX, clientY)?.closest<HTMLElement>('[data-target]');
  }

  #drag(event: PointerEvent): void {
    const press = this.#press;
    if (!press?.source?.hasAttribute('data-draggable')) return;
    if (!press.ghost && Math.hypot(event.clientX - press.x, event.clientY - press.y) < DRAG_DISTANCE) return;
    const look = { class: 'tile filled ghost', '--hue': press.source.style.getPropertyValue('--hue') };
    press.ghost ??= document.body.appendChild(html('div', look, press.source.textContent));
    press.ghost.style.translate = `${event.clientX}px ${event.clientY}px`;
    this.#aimAt(this.#targetAt(event));
  }

  #aimAt(target?: Element | null): void {
    this.#element.querySelector('.aimed')?.classList.remove('aimed');
    target?.classList.add('aimed');
  }

  #release() {
    const press = this.#press;
    this.#press = undefined;
    press?.ghost?.remove();
    this.#aimAt();
    return press;
  }
}
