export { constantMethod as nativeNamed } from "../../../os/platform";
