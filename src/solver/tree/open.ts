import type { Subject } from '../../wasm/exact/analysis.js';
import { openTreeSearch, type TreeSearch } from '../../wasm/exact/search.js';
import type { TreeHooks, TreeSettings } from '../../wasm/exact/settings.js';

/** Opens a tree search on the back end that the settings name. */
export async function openSearch(
  subject: Subject,
  settings: TreeSettings,
  hooks: TreeHooks = {},
  mustStop = () => false,
): Promise<TreeSearch> {
  const engineFor = settings.backend === 'js' ? (await import('../../js/engine.js')).createEngine : undefined;
  return openTreeSearch(subject, settings, { ...hooks, engineFor }, mustStop);
}
