// Where the pool finds its worker when it runs from source, as in the tests. A worker cannot load TypeScript.
import '../../dist/worker.js';
