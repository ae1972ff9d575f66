require("spvm-js/register");
const MyMath = require("./lib/SPVM/MyMath.spvm");

console.log(MyMath.sum([3, 6, 8, 9]));
