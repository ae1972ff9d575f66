// `require("spvm-js/register")` lets `require` load `.spvm` files.
import { loadFile } from "./index";

require.extensions[".spvm"] = (module: NodeJS.Module, file: string): void => {
  module.exports = loadFile(file);
};
