// The tuned constants of the searches for routes. docs/performance.md names the instances that they were chosen on.

// ---- Schedule

/** So many list moves take about as long as one ruin, and count as one iteration. */
export const MOVES_PER_ITERATION = 32;
/** The ends of the range of temperatures, in typical worsenings. */
export const HOTTEST = 4.0;
export const COLDEST = 0.2;
/** From a good solution, the first cycle starts at this share of the heat. */
export const HEAT_WHEN_WARM = 0.2;
/** A list move worsens by far more than a ruin does, for the same temperature. */
export const LIST_MOVE_SCALE = 0.25;
/** With fewer iterations for each element than this, the search starts cooler. */
export const AMPLE_ITERATIONS = 300.0;
/** A first cooling takes at most so many iterations for each element, and each further one more by this factor. */
export const ENOUGH_ITERATIONS = 1000.0;
export const COOLING_GROWTH = 1.15;
/** Those start up to so many times hotter. */
export const MOST_EXTRA_HEAT = 8.0;
/** The last begins before this share of a cycle, from the best solution, with this share of the heat. */
export const LAST_COOLING_AT = 0.85;
export const LAST_HEAT = 0.5;
/** With no limit, the first cycle has so many iterations for each element, and at least so many. */
export const FIRST_CYCLE_ITERATIONS_PER_ELEMENT = 20.0;
export const LEAST_CYCLE_ITERATIONS = 5000.0;
/** The search only descends until it has seen this many worsenings, and then follows about this many of the latest. */
export const FIRST_WORSENINGS = 100;
export const WORSENINGS_FOLLOWED = 30_000;
/** From this share of a cycle on, the search goes on from the best solution. */
export const RETURN_AT = 0.92;
/** The search is done after so many tries in a row that change nothing. */
export const MOST_IDLE_TRIES = 50_000;

// ---- Construction

/** After each insertion its neighbours are ranked again, and so many other elements in turn. */
export const RANKED_IN_TURN = 64;
/** So many places may be priced in all. Beyond that, long routes are tried only near each element. */
export const MOST_PLACES_EVALUATED = 20_000_000;
/** A route counts as full once so many elements near it have found no room. */
export const MOST_MISSES = 4;

// ---- Insertion

/** In a long route, the places beside at least this many neighbours of an element are tried. */
export const FEWEST_NEIGHBOURS = 10;
/** How far back among removed stops the gap that an element left is looked for. */
export const WIDEST_GAP = 16;
/** Of a longer route, a ruin's elements try only the likely places. */
export const LONGEST_SCANNED = 64;
/** The share of places that a ruin's elements overlook. */
export const BLINK_SHARE = 0.01;

// ---- The forward pass

/** A soft term gives insertions no relief while fewer than this share of them lower it, counted over so many. */
export const LEAST_FALLING_SHARE = 0.02;
export const WALKS_PER_REVIEW = 2048;
/** A shorter route is walked sooner than its steps are concatenated. */
export const SHORTEST_CONCATENATED = 12;
/** A move whose linked routes have not settled after so many rounds is taken to have made a cycle. */
export const MOST_TIMING_ROUNDS = 32;

// ---- Ruins (SISR)

/** The mean number of elements that a ruin takes out, and the most in one string, as in the paper. */
export const AVERAGE_REMOVED = 10.0;
export const LONGEST_STRING = 10.0;
/** The chance that the part which stays in the midst of a split string grows by one more. */
export const KEPT_GROWTH = 0.9;
/** How often a ruin starts by putting one element on an empty route. */
export const NEW_ROUTE_SHARE = 0.03;
/** The shortlist has the routes of so many neighbours of each removed element and of the seed, and a few by chance. */
export const NEIGHBOURS_ASKED = 4;
export const SEED_NEIGHBOURS_ASKED = 16;
export const USED_TRIED = 2;
export const SPARES_TRIED = 3;
/** A route longer than this may pass the same spot several times, and so may lose several strings. */
export const LONG_ROUTE = 40;
/** A ruin also gives up to this many unassigned optional elements a chance. */
export const MOST_UNASSIGNED = 8;
/** How often optional elements are put in at a loss, which is the only way to start on a far group or a new route. */
export const EAGER_SHARE = 0.15;
/** That loss is at most this many times what the element is worth. */
export const MOST_EAGERNESS = 8.0;
/** How often a ruin looks for a route that breaks a hard constraint. */
export const CONFLICT_DIRECTED_SHARE = 0.6;

// ---- The routes in use

/** How often a ruin of the usual size takes a whole route. A longer route is taken less often. */
export const WHOLE_ROUTE_SHARE = 0.01;
/** How often a ruin begins by trading the vehicles of two routes. */
export const TRADE_SHARE = 0.05;
/** How often a ruin at an unassigned element grows a route from it. */
export const GROWTH_SHARE = 0.01;
/** Each element that joins brings so many neighbours, and growth ends once so many in a row have found no place. */
export const NEIGHBOURS_IN_GROWTH = 6;
export const MOST_MISSES_IN_GROWTH = 30;
/** A route is subsidised by up to this share of the legs to and from a depot, fading out by this share of a cooling. */
export const MOST_SUBSIDY = 1.0;
export const SUBSIDY_END = 0.5;
/** Routes are emptied where fixed costs make up more than this share of what routes cost. */
export const LEAST_FIXED_SHARE = 0.8;
/** That takes at most this share of a cycle, and this share for one route. */
export const EMPTYING_SHARE = 0.6;
export const EMPTYING_PATIENCE = 0.4;
/** How often a ruin then goes to an absent element. */
export const AIMED_AT_ABSENT_SHARE = 0.3;

// ---- Side constraints

/** The most places of one element that the side constraints are asked about. */
export const MOST_TRIALS = 8;
/** When order matters, it takes this many bad places to count against the rest of their route. */
export const TRIALS_PER_ROUTE = 3;
/** The size of the hashed table of pairs that may not share a route. */
export const BITS_PER_ELEMENT: u32 = 2048;
/** How many elements on each side of a place a verdict is taken to hold for. */
export const WITNESSES = 16;
/** One ruin in so many ignores the refusals and asks the side constraints, so that those which no longer hold are found. */
export const AUDIT_ODDS = 48;
/** A side constraint that adds this many typical costs is taken to refuse. */
export const REFUSAL_COST = 4.0;

// ---- Penalties

/** The fewest iterations between two updates of the penalties. */
export const SHORTEST_PENALTY_PERIOD = 128;
/** While no solution is feasible, one period in so many starts again from the true order of scores. */
export const STRICT_ODDS = 64;
/** A weight stays above this share of a typical cost, so that it can come back quickly. */
export const LEAST_WEIGHT_SHARE = 1e-6;

// ---- Bounds for the classic searches

/** Redoing so many stops takes about as long as the network takes to price one move. */
export const STOPS_PER_MOVE = 48;

// ---- One long tour

/** The most cities in each segment of a double bridge. */
export const LONGEST_KICK_SEGMENT = 80;
/** A kick with its repair achieves as much as several ruins do, and bears more heat. */
export const ITERATIONS_PER_KICK = 4.0;
export const KICK_SCALE = 2.0;
/** How many of its nearest cities 3-opt tries to join a city to. */
export const CANDIDATES = 8;
/** A lone route relies on the answer more, so up to this many elements all its pairs are checked. */
export const MOST_CHECKED = 2000;
