// Numbers in messages and reports.

export function grouped(number: number): string {
  return Math.round(number).toLocaleString('en-US');
}

/** '1 row', '1,200 rows'. */
export const counted = (count: number, noun: string) => `${grouped(count)} ${noun}${count === 1 ? '' : 's'}`;
