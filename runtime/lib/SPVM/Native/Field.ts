export * from "../../support/reflected-variables";
