export { generateCloud } from './cloud.js';
export { generateCvrp } from './cvrp.js';
export { generateRostering } from './rostering.js';
export { generateTimetabling } from './timetabling.js';
