/** spvmcc makes this false in a program that neither calls JavaScript nor is called by it, which leaves the boundary out of its bundle. */
export const HAS_BOUNDARY: boolean = true;
