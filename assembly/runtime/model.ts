// The holes that the linker fills once for the whole kernel. Those without parameters become constants.

export declare function recordBase(): usize;
/** The bytes of one entity's cells. */
export declare function cellBytes(): usize;
export declare function entityCount(): i32;
/** How many of the entity's first cells are written by moves. Those of its shadows follow them. */
export declare function decisionCells(entity: i32): i32;

export declare function levelBase(): usize;
export declare function levelCount(): i32;
export declare function hardLevelCount(): i32;

export declare function guideBase(): usize;
export declare function guideCount(): i32;

export declare function stageBase(): usize;
export declare function stageCount(): i32;

export declare function termBase(): usize;
export declare function termCount(): i32;

/** The memory that holds the operators' state. All zeros there means that no tuple has been sent. */
export declare function stateStart(): usize;
export declare function stateEnd(): usize;

/** The most basic variables that one table has. */
export declare function mostSiblings(): i32;
export declare function recordsHoldOnlyVariables(): bool;
/** Whether any row is pinned, or may take only some values. */
export declare function limitsChoices(): bool;
export declare function usesLists(): bool;
export declare function usesWideTrail(): bool;
export declare function scoresInJavaScript(): bool;
export declare function assertionMode(): i32;

/** Brings the shadows up to date with the unsettled changes. What it writes are drafts, which are not on the trail. */
export declare function updateShadows(): void;
export declare function dropDrafts(): void;
export declare function trailDrafts(): void;
/** Sends the unsettled changes through every stage. Returns false if a stage gave up. */
export declare function runStages(): bool;
/** Sends every row through every stage, by `eachRowOfSource`. The first scoring calls it again for each few rows. */
export declare function loadStages(): void;
/** Brings the delta evaluator's own tables up to date with an entity whose cells have been committed. */
export declare function updateCostTables(entity: i32): void;
/** Whether the entity has a part in a penalty term that is violated. */
export declare function isViolating(entity: i32): bool;
