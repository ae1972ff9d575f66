// Run with: node --import spvm-js/register main.mjs
import MyMath from "./lib/SPVM/MyMath.spvm";

console.log(MyMath.sum([3, 6, 8, 9]));
