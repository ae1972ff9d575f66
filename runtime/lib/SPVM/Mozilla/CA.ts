import { Str } from "#runtime";

export function SSL_ca(): Str {
  const { rootCertificates } = require("node:tls") as typeof import("node:tls");
  return new Str(`${rootCertificates.join("\n")}\n`);
}
