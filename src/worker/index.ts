// The module that every worker runs.
import { serve } from '../pool/serve.js';
import { helpTask } from '../solver/threads/helper.js';
import { searchTask } from '../solver/threads/search-task.js';
import { shareTask } from '../solver/tree/share.js';

void serve({ search: searchTask, help: helpTask, share: shareTask });
