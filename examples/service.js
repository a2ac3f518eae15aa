// An HTTP service that plans conferences, on a SolverManager. It has no authentication, so it listens on loopback.
//   node examples/service.js [PORT]
//
//   PUT    /jobs/ID           a problem: starts solving
//   GET    /jobs/ID           the status and the best solution so far
//   POST   /jobs/ID/changes   an array of changes: answers with a solution that holds them
//   DELETE /jobs/ID           stops the job: answers with its final solution
import { createServer } from 'node:http';
import { createSolverManager, JobError, PlankilnError } from 'plankiln';
import model from './conference.js';

const MOST_BODY_BYTES = 10_000_000;

const manager = createSolverManager(model, { termination: { time: '30s' } });

const refusal = (status, message) => Object.assign(new Error(message), { status });

async function bodyOf(request) {
  const chunks = [];
  let size = 0;
  for await (const chunk of request) if ((size += chunk.length) <= MOST_BODY_BYTES) chunks.push(chunk);
  if (size > MOST_BODY_BYTES) throw refusal(413, `The body has more than ${MOST_BODY_BYTES} bytes.`);
  try {
    return JSON.parse(Buffer.concat(chunks).toString());
  } catch (error) {
    throw refusal(400, `The body is not JSON: ${error.message}`);
  }
}

function jobOf(id) {
  const job = manager.job(id);
  if (!job) throw refusal(404, `There is no job ${id}.`);
  return job;
}

const viewOf = ({ status, best }) => ({ status, score: best?.score, solution: best?.solution });

const routes = {
  async 'PUT /jobs/ID'(id, request) {
    // A daemon waits for changes once its time is up. A real service would also save each solution, in onBest.
    const job = manager.solve(id, await bodyOf(request), { daemon: true });
    // The first solution shows that the problem is sound.
    if (job.status === 'active') for await (const best of job) if (best) break;
    return viewOf(job);
  },
  'GET /jobs/ID': (id) => viewOf(jobOf(id)),
  async 'POST /jobs/ID/changes'(id, request) {
    const [job, changes] = [jobOf(id), await bodyOf(request)];
    if (!Array.isArray(changes)) throw refusal(400, 'The body must be an array of changes.');
    await job.change(...changes);
    return viewOf(job);
  },
  async 'DELETE /jobs/ID'(id) {
    const job = jobOf(id);
    await job.terminateEarly();
    return viewOf(job);
  },
};

async function answer(request) {
  try {
    const [, id, rest] = /^\/jobs\/([\w-]+)(.*)$/.exec(request.url) ?? [];
    const route = routes[`${request.method} /jobs/ID${rest}`];
    if (!route) throw refusal(404, `There is no ${request.method} ${request.url}.`);
    return [200, await route(id, request)];
  } catch (error) {
    const status = error.status ?? (error instanceof JobError ? 409 : error instanceof PlankilnError ? 400 : 500);
    if (status === 500) console.error(error);
    return [status, { error: status === 500 ? 'Something went wrong.' : error.message }];
  }
}

const server = createServer(async (request, response) => {
  const [status, body] = await answer(request);
  response.writeHead(status, { 'Content-Type': 'application/json' }).end(`${JSON.stringify(body)}\n`);
});

server.listen(Number(process.argv[2] ?? 8080), '127.0.0.1', () => {
  console.log(`Listening on http://127.0.0.1:${server.address().port}`);
});

for (const signal of ['SIGINT', 'SIGTERM']) {
  process.once(signal, () => manager.close().then(() => server.close()));
}
