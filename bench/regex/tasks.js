// Usage: tasks.js TASK [re2js]. The work of tasks.spvm on V8's own regular expressions, or on the matcher of re2js.
const [task, engine] = process.argv.slice(2);
const lines = Array.from({ length: 1000 }, (_, i) =>
  `10.0.${i % 256}.7 - user${i} [12/Mar/2031:10:15:32] "GET /items/${i}/details.html HTTP/1.1" ${200 + (i % 5)} ${i * 37}`);
const pattern = {
  captures: /^(\S+) - (\w+) \[([^\]]+)\] "(\w+) (\S+) [^"]*" (\d+) (\d+)$/,
  search: /\d+7\/\w+\.html/,
  replace: /\d+/g,
  split: /\s+/,
}[task];

const compiled = engine === "re2js" && require("re2js").RE2JS.compile(pattern.source);
const work = (compiled ? {
  captures(line) {
    const matcher = compiled.matcher(line);
    return matcher.find() && matcher.group(5).length;
  },
  search: (line) => Number(compiled.matcher(line).find()),
  replace: (line) => compiled.matcher(line).replaceAll("N").length,
  split: (line) => compiled.split(line).length,
} : {
  captures: (line) => pattern.exec(line)[5].length,
  search: (line) => Number(pattern.exec(line) !== null),
  replace: (line) => line.replace(pattern, "N").length,
  split: (line) => line.split(pattern).length,
})[task];

let sum = 0;
for (let round = 0; round < 500; round++) for (const line of lines) sum += work(line);
console.log(sum);
