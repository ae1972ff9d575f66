// `node --import spvm-js/register` lets both `import` and `require` load `.spvm` files.
import module from "node:module";
import loader from "./loader.js";
// oxlint-disable-next-line no-unassigned-import
import "./register.js";

if (module.registerHooks) module.registerHooks({ load: loader.load });
else module.register("./loader.js", import.meta.url);
