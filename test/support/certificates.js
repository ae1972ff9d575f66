// Makes the certificates of the TLS tests with the openssl command, in a new folder. NAME.crt has the key NAME.key.
import { execFileSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { folderWith } from "./spvm.js";

const CONFIGURATION = `
[ca]
default_ca = authority
[authority]
database = index.txt
serial = serial.txt
new_certs_dir = .
default_md = sha256
default_days = 30
default_crl_days = 30
unique_subject = no
copy_extensions = copy
policy = policy
[policy]
commonName = supplied
[req]
distinguished_name = policy
`;

const NEW_KEY = "-config ca.cnf -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes";
const LOOPBACK = "subjectAltName=DNS:localhost,IP:127.0.0.1";
const AUTHORITY = "basicConstraints=critical,CA:TRUE";

export function makeCertificates() {
  const folder = folderWith({ "ca.cnf": CONFIGURATION, "index.txt": "", "serial.txt": "1000\n", "hashed/.keep": "" });
  const openssl = (line) => execFileSync("openssl", line.trim().split(" "), { cwd: folder, stdio: "pipe" });
  const as = (issuer) => `ca -batch -notext -config ca.cnf -cert ${issuer}.crt -keyfile ${issuer}.key`;
  const selfSign = (name, extension) => openssl(`req -x509 ${NEW_KEY} -subj /CN=${name} -addext ${extension} -keyout ${name}.key -out ${name}.crt`);
  const issue = (name, extension, issuer = "root", dates = "") => {
    openssl(`req ${NEW_KEY} -subj /CN=${name} -addext ${extension} -keyout ${name}.key -out request.csr`);
    openssl(`${as(issuer)} -in request.csr -out ${name}.crt ${dates}`);
  };
  const read = (name) => fs.readFileSync(path.join(folder, name), "utf8");

  selfSign("root", AUTHORITY);
  selfSign("self-signed", LOOPBACK);
  issue("server", LOOPBACK);
  issue("revoked", LOOPBACK);
  issue("expired", LOOPBACK, "root", "-startdate 20200101000000Z -enddate 20200201000000Z");
  issue("other", "subjectAltName=DNS:other.test,DNS:*.wild.test,DNS:part*.partial.test");
  issue("client", "subjectAltName=email:client@other.test,URI:urn:client,RID:1.2.3.4,otherName:1.2.3.5;UTF8:text,otherName:1.2.3.6;BOOL:true");
  issue("middle", AUTHORITY);
  issue("leaf", LOOPBACK, "middle");
  fs.appendFileSync(path.join(folder, "leaf.crt"), read("middle.crt"));
  openssl(`${as("root")} -revoke revoked.crt`);
  openssl(`${as("root")} -gencrl -out root.crl`);
  openssl("pkey -in server.key -aes128 -passout pass:sesame -out encrypted.key");
  openssl("pkcs12 -export -in leaf.crt -inkey leaf.key -passout pass:sesame -out leaf.p12");
  fs.writeFileSync(path.join(folder, "hashed/root.pem"), read("root.crt"));
  openssl("rehash hashed");
  return { folder, read, identity: (name) => ({ cert: read(`${name}.crt`), key: read(`${name}.key`) }) };
}
