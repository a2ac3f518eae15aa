// Cuts the compiled kernel into packs, so that a program loads only the functions that it can reach.
//
// The base pack is the module without its header. The others have only an export and a code section. Every code section
// has an entry for every function, empty where the pack does not hold it, so function indexes are the same in all.
import binaryen from 'assemblyscript/binaryen';

/** The folders whose index.ts gives each pack its exports. Those of all other entries go to the base. */
const FOLDERS = { lists: ['lists', 'shadows', 'routes'], classic: ['classic'], exact: ['exact'] };
/** Other packs call these only for a model with lists, so they need no copies. */
const ONLY_IN_LISTS = [
  'proposeListMove',
  'pickListMove',
  'writeListMove',
  'resetRouteScreen',
  'noteRouteStep',
  'takeTrade',
  'boundTrade',
  'tightenBound',
];

export const HOLE_PREFIX = '?';
export const isConstant = (name) => /^[A-Z_]+$/.test(name);

/** A byte is a digit in printable ASCII, after a carry if it needs one. Unlike base64, that gzips as well as the bytes. */
export const PACK_ZERO = 35;
export const PACK_DIGITS = 86;

function asText(bytes) {
  const character = (digit) => String.fromCharCode(PACK_ZERO + digit);
  const carry = (byte) => (byte < PACK_DIGITS ? '' : character(PACK_DIGITS - 1 + Math.floor(byte / PACK_DIGITS)));
  return bytes.map((byte) => carry(byte) + character(byte % PACK_DIGITS)).join('');
}

const HEADER_BYTES = 8;
const EXPORT_SECTION = 7;
const START_SECTION = 8;
const CODE_SECTION = 10;

const unsigned = (value) => (value < 128 ? [value] : [(value & 127) | 128, ...unsigned(value >> 7)]);
const sized = (bytes) => [...unsigned(bytes.length), ...bytes];
const vector = (entries) => [...unsigned(entries.length), ...entries.flat()];

function readerOf(bytes) {
  let at = 0;
  const number = () => (bytes[at] < 128 ? bytes[at++] : (bytes[at++] & 127) + 128 * number());
  const take = (length = number()) => bytes.slice(at, (at += length));
  return { number, take, isDone: () => at === bytes.length };
}

function sectionsOf(wasm) {
  const reader = readerOf([...wasm.subarray(HEADER_BYTES)]);
  const sections = new Map();
  while (!reader.isDone()) sections.set(reader.number(), reader.take());
  return sections;
}

function entriesOf(section, entry) {
  const reader = readerOf(section);
  return Array.from({ length: reader.number() }, () => entry(reader));
}

function readExport(reader) {
  const [name, kind, index] = [reader.take(), reader.number(), reader.number()];
  const bytes = [...sized(name), kind, ...unsigned(index)];
  return { name: String.fromCharCode(...name), functionIndex: kind === 0 ? index : undefined, bytes };
}

export function functionsOf(module) {
  return Array.from({ length: module.getNumFunctions() }, (_, index) =>
    binaryen.getFunctionInfo(module.getFunctionByIndex(index)),
  );
}

/** By function index, the indexes that it calls. */
function callGraphOf(wasm) {
  const functions = functionsOf(binaryen.readBinary(wasm));
  const indexes = new Map(functions.map(({ name }, index) => [name, index]));
  const calls = (body) => [...binaryen.emitText(body).matchAll(/\(call \$([^\s)]+)/g)];
  return functions.map(({ body }) => (body ? calls(body).map(([, name]) => indexes.get(name)) : []));
}

/** `exportedBy` maps each entry's folder ('' for assembly/index.ts) to its names. Gives each pack's text, by its name. */
export function cutIntoPacks(wasm, exportedBy) {
  const sections = sectionsOf(wasm);
  const bodies = entriesOf(sections.get(CODE_SECTION), (reader) => reader.take());
  const exports = entriesOf(sections.get(EXPORT_SECTION), readExport).filter(({ name }) => !isConstant(name));
  const callees = callGraphOf(wasm);
  const imports = callees.length - bodies.length;
  const start = readerOf(sections.get(START_SECTION)).number();
  const isHole = ({ name }) => name.startsWith(HOLE_PREFIX);

  const packOf = (name) =>
    Object.keys(FOLDERS).find(
      (pack) => !exportedBy.get('').has(name) && FOLDERS[pack].some((folder) => exportedBy.get(folder).has(name)),
    ) ?? 'base';

  function cut(pack, barred, shared) {
    const own = exports.filter((entry) => !isHole(entry) && packOf(entry.name) === pack);
    const roots = [start, ...own.flatMap(({ functionIndex }) => functionIndex ?? [])];
    const held = new Set(roots.filter((index) => !barred.has(index)));
    for (const index of held) for (const callee of callees[index]) if (!barred.has(callee)) held.add(callee);
    const holes = exports.filter((entry) => isHole(entry) && held.has(entry.functionIndex));
    const parts = new Map(shared)
      .set(EXPORT_SECTION, vector([...own, ...holes].map(({ bytes }) => bytes)))
      .set(CODE_SECTION, vector(bodies.map((body, index) => sized(held.has(imports + index) ? body : []))));
    return { held, text: asText([...parts].flatMap(([id, bytes]) => [id, ...sized(bytes)])) };
  }

  const leftOut = exports.filter(({ name }) => ONLY_IN_LISTS.includes(name)).map((entry) => entry.functionIndex);
  const base = cut('base', new Set(leftOut), sections);
  const textOf = (pack) => cut(pack, new Set([...base.held, ...(pack === 'lists' ? [] : leftOut)]), []).text;
  return new Map([['base', base.text], ...Object.keys(FOLDERS).map((pack) => [pack, textOf(pack)])]);
}
