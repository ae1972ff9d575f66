// What operators ask of their operands.
import { isArray, isInteger, isNumeric, isObject, isString, type Type } from "./types";

/** A test of a type, and the words for what passes it. */
export type Expectation = [test: (type: Type) => boolean, description: string];

export const NUMBER: Expectation = [isNumeric, "a number"];
export const INTEGER: Expectation = [isInteger, "an integer"];
export const TEXT: Expectation = [isString, "a string"];
export const AN_OBJECT: Expectation = [isObject, "an object"];
export const SEQUENCE: Expectation = [(type) => isString(type) || isArray(type), "a string or an array"];
