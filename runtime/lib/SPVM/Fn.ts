export * from "../support/fn-arrays";
export * from "../support/fn-memory";
export * from "../support/fn-numbers";
export * from "../support/fn-objects";
export * from "../support/fn-split";
export * from "../support/fn-stack";
export * from "../support/fn-text";
export * from "../support/fn-unicode";
export { crand } from "../support/random";
