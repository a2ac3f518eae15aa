// Turns presses of a mouse or a finger into clicks and drags.
import { html } from '../dom.js';
import type { Drop, Item } from '../views/view.js';
import { itemAt, nameOf, nearest } from './items.js';

export interface Gestures {
  onSelect(item: Item | undefined): void;
  onDrop(item: Item, drop: Drop): void;
}

interface Press {
  readonly source: HTMLElement | null;
  readonly start: DOMPoint;
  /** False while a move would scroll the page. */
  hasGrip: boolean;
  isDrag?: boolean;
  ghost?: HTMLElement;
  timer?: number;
}

/** A press that travels fewer pixels is a click. */
const DRAG_DISTANCE = 5;
/** A finger that rests this many milliseconds picks its item up. One that moves sooner scrolls. */
const HOLD_TIME = 300;
/** A finger takes a small item from this many pixels away. */
const REACH = 20;

const pointOf = ({ clientX, clientY }: PointerEvent) => new DOMPoint(clientX, clientY);
const targetAt = ({ x, y }: DOMPoint) => document.elementFromPoint(x, y)?.closest<HTMLElement>('[data-target]');

export class Pointer {
  #press: Press | undefined;

  constructor(
    private readonly board: HTMLElement,
    { onSelect, onDrop }: Gestures,
  ) {
    board.onpointerdown = (event) => this.#begin(event);
    board.onpointermove = (event) => this.#move(pointOf(event));
    board.onpointerup = (event) => {
      const press = this.#release();
      if (!press) return;
      const item = nameOf(press.source);
      const point = pointOf(event);
      if (press.isDrag) onDrop(item!, { target: targetAt(point)?.dataset.target, point });
      else onSelect(item);
    };
    board.onpointercancel = () => this.#release();
    // Only this event can keep a finger that is already down from scrolling.
    board.addEventListener('touchmove', (event) => this.#press?.hasGrip && event.preventDefault(), { passive: false });
  }

  get isDown(): boolean {
    return this.#press !== undefined;
  }

  #begin(event: PointerEvent): void {
    // A second finger ends the first one's press.
    this.#release();
    if (event.button !== 0 || !event.isPrimary || event.target === this.board) return;
    const start = pointOf(event);
    const isFinger = event.pointerType !== 'mouse';
    const source = (isFinger && this.#smallItemNear(start)) || itemAt(event);
    const press: Press = (this.#press = { source, start, hasGrip: false });
    this.board.setPointerCapture(event.pointerId);
    if (!source?.hasAttribute('data-draggable')) return;
    if (!isFinger || source.classList.contains('selected')) press.hasGrip = true;
    else press.timer = window.setTimeout(() => this.#carry(press, start), HOLD_TIME);
  }

  #smallItemNear(point: DOMPoint) {
    return nearest(this.board.querySelectorAll<HTMLElement>('[data-small]'), point, (dx, dy) => {
      const distance = Math.hypot(dx, dy);
      return distance < REACH ? distance : Infinity;
    });
  }

  #move(point: DOMPoint): void {
    const press = this.#press;
    if (!press?.hasGrip) return;
    press.isDrag ||= Math.hypot(point.x - press.start.x, point.y - press.start.y) >= DRAG_DISTANCE;
    if (press.isDrag) this.#carry(press, point);
  }

  #carry(press: Press, point: DOMPoint): void {
    const { style, textContent } = press.source!;
    const look = { class: 'tile filled ghost', '--hue': style.getPropertyValue('--hue') };
    press.hasGrip = true;
    press.ghost ??= document.body.appendChild(html('div', look, textContent));
    press.ghost.style.translate = `${point.x}px ${point.y}px`;
    this.#aimAt(targetAt(point));
  }

  #aimAt(target?: Element | null): void {
    this.board.querySelector('.aimed')?.classList.remove('aimed');
    target?.classList.add('aimed');
  }

  #release() {
    const press = this.#press;
    this.#press = undefined;
    clearTimeout(press?.timer);
    press?.ghost?.remove();
    this.#aimAt();
    return press;
  }
}
