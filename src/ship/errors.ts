/** The build cannot go on, for a reason that the user can mend. */
export class ShipError extends Error {}

/** The program has errors. The message is their rendering, which names its own places. */
export class SourceError extends ShipError {}
