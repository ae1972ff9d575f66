export * from "../support/number-lists";
