export * from "../../os/descriptor-natives";
export * from "../../os/directories";
export * from "../../os/path-natives";
export * from "../../os/stream-natives";
export { windowsMethod as nativeNamed } from "../../os/windows";
