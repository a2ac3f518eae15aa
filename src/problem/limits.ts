// The stated limits on a problem's size. Past one, loading ends at once with a LimitError.

export const MAX_ROWS = 2_000_000;

/** For one matrix field, over all its rows. */
export const MAX_MATRIX_CELLS = 50_000_000;

/** How many integers a variable may range over, so that a code fits a 32-bit cell. */
export const MAX_RANGE_WIDTH = 2 ** 31 - 1;

/** For one variable, the lengths of all its rows' `among` lists added up. */
export const MAX_PERMITTED_VALUES = 100_000_000;
