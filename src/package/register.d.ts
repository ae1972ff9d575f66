// Loading this module is all that there is to do with it.
// oxlint-disable-next-line require-module-specifiers
export {};
