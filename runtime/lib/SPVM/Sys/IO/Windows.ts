export { windowsMethod as nativeNamed } from "../../../os/windows";
