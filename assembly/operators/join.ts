// The indexes of joins. A key leads to one entry, or to the head of a list of them.
//
//   entry   | copies: i32 | matches: i32, on the left of an existence test | stored values ... | next, previous: u32 |
import { replace, reserve, write } from '../solution/trail';

declare function storeTuple(entry: usize): void;
declare function visitEntry(entry: usize, copies: i32): void;
declare function visitKey(key: i32): void;

export const ENTRY_MATCHES: usize = 4;
export const ENTRY_LINK_BYTES: usize = 8;

export function fileInCell(entry: usize, copies: i32): void {
  const before = load<i32>(entry);
  replace(entry, before, before + copies);
  storeTuple(entry);
}

/** `links` is the offset of the entry's two links. `previous` points at the word that points at the entry. */
export function linkEntry(head: usize, entry: usize, links: usize): void {
  const next = load<usize>(head);
  write(entry + links, <i32>next);
  write(entry + links + 4, <i32>head);
  if (next != 0) write(next + links + 4, <i32>(entry + links));
  write(head, <i32>entry);
}

export function unlinkEntry(entry: usize, links: usize): void {
  const next = load<usize>(entry + links);
  const previous = load<usize>(entry + links, 4);
  write(previous, <i32>next);
  if (next != 0) write(next + links + 4, <i32>previous);
}

export function fileInList(head: usize, entry: usize, links: usize, copies: i32): void {
  const before = load<i32>(entry);
  replace(entry, before, before + copies);
  if (before == 0) {
    linkEntry(head, entry, links);
    storeTuple(entry);
  } else if (before + copies == 0) unlinkEntry(entry, links);
}

export function probeCell(entry: usize): void {
  const copies = load<i32>(entry);
  if (copies != 0) visitEntry(entry, copies);
}

/** Where all that follows is arithmetic, sending no copies costs less than a mispredicted branch. */
export function probeCellBlindly(entry: usize): void {
  visitEntry(entry, load<i32>(entry));
}

export function probeList(head: usize, links: usize): void {
  for (let entry = load<usize>(head); entry != 0; entry = load<usize>(entry + links)) {
    reserve();
    visitEntry(entry, load<i32>(entry));
  }
}

export function eachKey(first: i32, last: i32): void {
  for (let key = first; key <= last; key++) {
    reserve();
    visitKey(key);
  }
}
