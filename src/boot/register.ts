import { load } from "./load";

load("hook.js");
