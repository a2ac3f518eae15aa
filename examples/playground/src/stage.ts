// Keeps the board, the inspector and the scores in step with one solution.
import { explain, type Explanation, type Problem, type Schema, type SolverConfig } from 'plankiln';
import { blameOf, type Blame } from './blame.js';
import { Board } from './board/board.js';
import { byId } from './dom.js';
import { showInspector } from './inspector.js';
import { showConstraints, showScore } from './scoreboard.js';
import type { Source } from './sources.js';
import { rowOf, type Drop, type Edit, type Item, type Picture } from './views/view.js';

interface Handlers {
  onEdit(edits: Edit[]): void;
  onError(error: unknown): void;
}

interface Frame {
  readonly solution: Problem<Schema>;
  readonly picture: Picture;
  readonly explanation: Explanation;
  readonly blame: Blame;
}

function frameOf({ instance, view }: Source, solution: Problem<Schema>, weights?: SolverConfig['weights']): Frame {
  const explanation = explain(instance.model, solution, { weights });
  const picture = view(solution);
  return { solution, picture, explanation, blame: blameOf(explanation, picture) };
}

export class Stage {
  weights: SolverConfig['weights'];
  readonly #board: Board;
  #frame!: Frame;
  #waiting: Problem<Schema> | undefined;
  #selected: Item | undefined;
  #spotlight: string | undefined;

  constructor(
    public source: Source,
    private readonly handlers: Handlers,
  ) {
    this.#board = new Board({
      onSelect: (item) => this.#select(item),
      onDrop: (item, drop) => this.#drop(item, drop),
    });
    byId('close').onclick = () => this.deselect();
    this.#tick();
  }

  /** The one that the user sees. */
  get shown(): Frame {
    return this.#frame;
  }

  get latest(): Problem<Schema> {
    return this.#waiting ?? this.#frame.solution;
  }

  /** Leaves the last plan in place if this one cannot be scored. */
  open(source: Source): void {
    const frame = frameOf(source, source.instance.problem);
    this.source = source;
    this.weights = this.#waiting = this.#selected = this.#spotlight = undefined;
    byId('name').textContent = source.instance.name;
    this.#draw(frame);
    byId('board').scrollTo(0, 0);
  }

  /** Shows the solution when the page has time, unless a newer one comes first. */
  offer(solution: Problem<Schema>): void {
    this.#waiting = solution;
  }

  show(solution: Problem<Schema>): void {
    this.#waiting = undefined;
    this.#draw(frameOf(this.source, solution, this.weights));
  }

  /** Shows the solution on offer, if there is one. */
  catchUp(): void {
    try {
      if (this.#waiting && !this.#board.isHeld) this.show(this.#waiting);
    } catch (error) {
      this.handlers.onError(error);
    }
  }

  deselect(): void {
    if (byId('inspector').contains(document.activeElement)) this.#board.focus();
    this.#select(undefined);
  }

  #draw(frame: Frame): void {
    const { picture, explanation } = (this.#frame = frame);
    this.#board.show(picture);
    byId('size').textContent = picture.size;
    byId('hint').textContent = picture.hint;
    showScore(explanation.score);
    this.#mark();
  }

  /** A large plan is drawn less often, which leaves the page free for input most of the time. */
  #tick(): void {
    const start = performance.now();
    this.catchUp();
    // Asking for a size has the browser lay the page out now, so that this counts too.
    document.body.getBoundingClientRect();
    setTimeout(() => this.#tick(), Math.max(60, 3 * (performance.now() - start)));
  }

  #select(item: Item | undefined): void {
    this.#selected = item;
    this.#mark();
    if (item) this.#board.reveal(item);
  }

  #drop(item: Item, drop: Drop): void {
    try {
      const { landed = item, edits } = this.#frame.picture.drop!(rowOf(item)[1], drop);
      this.handlers.onEdit(edits);
      this.#selected = landed;
      this.#mark();
    } catch (error) {
      this.handlers.onError(error);
    }
  }

  #mark(): void {
    const { picture, explanation, blame } = this.#frame;
    this.#board.mark({ blame, selected: this.#selected, spotlight: this.#spotlight });
    showInspector(this.#selected, picture, blame, this.handlers.onEdit);
    showConstraints(explanation, this.#spotlight, (name) => {
      this.#spotlight = name;
      this.#mark();
    });
  }
}
