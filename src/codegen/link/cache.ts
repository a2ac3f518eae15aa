// Compiled modules, kept for the next solve. The key is the code that the emitters have written for the data in hand,
// so a module is never used where it would compute anything else, whatever the planner and the emitters decide.
import type { ModelCode } from './linker.js';
import { MAX_PARAMETERS, parametersAt, Template, writeParameters, type Parameters } from './template.js';

interface Entry extends Pick<ModelCode, 'kernel' | 'outline'> {
  readonly template: Template;
  readonly parameters: Parameters;
  readonly module: WebAssembly.Module;
  readonly bytes: number;
}

export interface ModuleRequest {
  /** If there is none, compile what `link` gives, and pass it to `keep`. */
  readonly module: WebAssembly.Module | undefined;
  link(): Uint8Array<ArrayBuffer>;
  keep(module: WebAssembly.Module): WebAssembly.Module;
  /** Before the instance runs. */
  writeParameters(memory: WebAssembly.Memory): void;
}

type Differences = NonNullable<ReturnType<Template['differences']>>;

export class ModuleCache {
  /** The most recently used comes first. */
  #entries: Entry[] = [];

  /** The modules that it keeps have no more than `capacity` bytes of WebAssembly together. */
  constructor(private readonly capacity: number) {}

  /**
   * The first dataset gets a module with its numbers as constants. When another differs in numbers alone, those become
   * parameters, and so one module soon serves all.
   */
  request(code: ModelCode): ModuleRequest {
    let nearest: { entry: Entry; differences: Differences } | undefined;
    for (const entry of this.#entries) {
      const { kernel, outline, template, parameters } = entry;
      if (kernel !== code.kernel || outline !== code.outline) continue;
      const differences = template.differences(code.bodies);
      if (!differences) continue;
      if ([...differences.keys()].every((site) => parameters.has(site))) {
        this.#putFirst(entry, entry);
        return { ...this.#request(code, template, parameters, differences), module: entry.module };
      }
      nearest ??= { entry, differences };
    }
    if (nearest) {
      const { entry, differences } = nearest;
      const parameters = parametersAt([...entry.parameters.keys(), ...differences.keys()]);
      if (parameters.size <= MAX_PARAMETERS) return this.#request(code, entry.template, parameters, differences, entry);
    }
    return this.#request(code, new Template(code.bodies), new Map(), new Map());
  }

  #request(
    { kernel, outline, bodies, link }: ModelCode,
    template: Template,
    parameters: Parameters,
    differences: Differences,
    replaced?: Entry,
  ): ModuleRequest {
    let bytes = 0;
    return {
      module: undefined,
      link() {
        const general = parameters.size > 0 ? template.withParameters(parameters) : [];
        const linked = link(bodies.map((body, at) => general[at] ?? body));
        bytes = linked.length;
        return linked;
      },
      keep: (module) => {
        this.#putFirst({ kernel, outline, template, parameters, module, bytes }, replaced);
        return module;
      },
      writeParameters: (memory) => writeParameters(memory, parameters, differences),
    };
  }

  #putFirst(entry: Entry, replaced: Entry | undefined): void {
    if (entry.bytes > this.capacity) return;
    let total = 0;
    this.#entries = [entry, ...this.#entries.filter((other) => other !== replaced)].filter(
      ({ bytes }) => (total += bytes) <= this.capacity,
    );
  }
}
