// Makes the part of the bridge to C that follows from spvm_native.h: each function's signature, a stub, and the tables.
// A function that bridge_functions.h defines, as `c_GROUP_NAME`, gets no stub. bridge.c explains the letters of a signature.

const SHARED_PARAMETERS = {
  SPVM_CALL: "SPVM_ENV* env, SPVM_VALUE* stack",
  SPVM_PLACE: "const char* func_name, const char* file, int32_t line",
  SPVM_RUNTIME: "SPVM_NATIVE_RUNTIME* runtime",
};

const LETTERS = [
  [/^void$/, "v"], [/^(?:int(?:8|16|32)_t|int)$/, "i"], [/^(?:int64_t|size_t|long long)$/, "l"], [/^(?:float|double)$/, "d"],
  [/^SPVM_VALUE$/, "u"], [/^SPVM_OBJ\*$/, "o"], [/^const char\*$/, "s"], [/^void\*$/, "p"],
  [/^SPVM_NATIVE_(?:BASIC_TYPE|CLASS_VAR|FIELD|METHOD|ARG)\*$/, "m"], [/\*$/, "a"],
];

function letterOf(type) {
  return LETTERS.find(([pattern]) => pattern.test(type))[1];
}

function parameterLetter({ type, name }, names) {
  if (name === "stack") return names.includes("args_width") ? "a" : "";
  if (name === "bytes" && names.includes("length")) return "b";
  if (name === "error_id" && type === "int32_t*") return "e";
  if (name === "func_name") return "w";
  return name === "env" || name === "runtime" ? "" : letterOf(type);
}

function describeFunction(group, [, result, name, list]) {
  const texts = list === "void" ? [] : list.replace(/SPVM_(?:CALL|PLACE|RUNTIME)\b/g, (macro) => SHARED_PARAMETERS[macro]).split(", ");
  const parameters = texts.filter((text) => text !== "...").map((text, index) => {
    const [, type, parameter = `unnamed${index}`] = /^(.*?) ?(\w+)?$/.exec(text);
    return { type, name: parameter };
  });
  const names = parameters.map((parameter) => parameter.name);
  const isInPlace = (parameter) => names.includes("func_name") && (parameter.name === "file" || parameter.name === "line");
  return {
    id: `${group}_${name}`,
    path: group === "env" ? name : `api->${group}->${name}`,
    name,
    result,
    parameters,
    passed: parameters.filter((parameter) => parameterLetter(parameter, names) !== ""),
    letters: parameters.map((parameter) => (isInPlace(parameter) ? "" : parameterLetter(parameter, names))).join(""),
  };
}

function stubOf({ id, result, parameters, passed }) {
  const call = `cross(${[`ID_${id}`, ...passed.map(({ name }) => name)].join(", ")})`;
  const member = { i: "lval", l: "lval", d: "dval" }[letterOf(result)] ?? "address";
  const statement = result === "void" ? call : result === "SPVM_VALUE" ? `return ${call}` : `return ${call}.${member}`;
  return `static ${result} stub_${id}(${parameters.map(({ type, name }) => `${type} ${name}`).join(", ") || "void"}) { ${statement}; }`;
}

/** Returns the text of two files that bridge.c includes: one before its own functions, and one after. */
export function bridgeTables(headers, bridgeSource) {
  const groups = Array.from(headers.matchAll(/struct spvm_(?:api_(\w+)|env) \{([^}]*)\}/g), ([, group = "env", body]) => ({
    group,
    functions: Array.from(body.matchAll(/^ {2}(.+) \(\*(\w+)\)\((.*)\);$/gm), (match) => describeFunction(group, match)),
  }));
  const all = groups.flatMap(({ functions }) => functions);
  const isInC = ({ id }) => bridgeSource.includes(` c_${id}(`);
  const tableOf = ({ group, functions }) => {
    const members = functions.map((entry) => `  .${entry.name} = ${isInC(entry) ? "c" : "stub"}_${entry.id},\n`).join("");
    return `static ${group === "env" ? "SPVM_ENV" : `SPVM_API_${group.toUpperCase()}`} table_${group} = {\n${members}};`;
  };
  const apiGroups = groups.filter(({ group }) => group !== "env");
  return {
    "bridge_signatures.h": [
      `enum { ${all.map(({ id }) => `ID_${id}`).join(", ")}, FUNCTION_COUNT };`,
      "static const Signature signatures[] = {",
      ...all.map(({ path, result, letters }) => `  { "${path}", "${letterOf(result)}${letters}" },`),
      "};\n",
    ].join("\n"),
    "bridge_tables.h": [
      ...all.filter((entry) => !isInC(entry)).map(stubOf),
      ...groups.map(tableOf),
      `static SPVM_ENV_API table_api = { ${apiGroups.map(({ group }) => `.${group} = &table_${group}`).join(", ")} };\n`,
    ].join("\n"),
  };
}
