export { errno, nativeNamed, strerror } from "../../Errno";
