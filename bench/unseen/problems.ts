// Three problems that the engine was not built around, modelled plainly.
import type { Model, Problem, Schema } from 'plankiln';
import { conference, generateConference } from './conference.js';
import { employeeScheduling, generateShifts } from './shifts.js';
import { generateTasks, taskAssignment } from './tasks.js';

const unseen = <S extends Schema>(
  model: Model<S>,
  generate: (size: number, seed: number) => NoInfer<Problem<S>>,
  size: number,
) => ({
  model: model as unknown as Model<Schema>,
  generate: generate as (size: number, seed: number) => Problem<Schema>,
  size,
});

export const problems = {
  conference: unseen(conference, generateConference, 216),
  tasks: unseen(taskAssignment, generateTasks, 500),
  shifts: unseen(employeeScheduling, generateShifts, 100),
};
