// IO::Socket::SSL and Net::SSLeay, with node:tls and `openssl s_client` as peers. Everything stays on 127.0.0.1.
import { spawn } from "node:child_process";
import { createHash, X509Certificate } from "node:crypto";
import { once } from "node:events";
import fs from "node:fs";
import https from "node:https";
import net from "node:net";
import path from "node:path";
import readline from "node:readline";
import { text } from "node:stream/consumers";
import tls from "node:tls";
import { expect, onTestFinished, test } from "vitest";
import { makeCertificates } from "./support/certificates.js";
import { ENV, folderWith, programsIn, ROOT, run, SPVM, spvm } from "./support/spvm.js";

const FIXTURES = path.join(ROOT, "test/fixtures/tls");
const HOST = "127.0.0.1";
const { folder, read, identity } = makeCertificates();
const ca = read("root.crt");
fs.writeFileSync(path.join(folder, "server.sha256"), createHash("sha256").update(new X509Certificate(read("server.crt")).raw).digest());

// glibc overwrites what is freed, so that using it shows.
const OPTIONS = { cwd: folder, env: { MALLOC_PERTURB_: "165", SSL_CERT_FILE: undefined, SSL_CERT_DIR: undefined } };

function commandFor(program, args) {
  return ["-I", path.join(FIXTURES, "lib"), path.resolve(FIXTURES, program), ...args.map(String)];
}

async function output(program, args, env) {
  const { status, stdout, stderr } = await spvm(commandFor(program, args), { ...OPTIONS, env: { ...OPTIONS.env, ...env } });
  expect({ status, stderr }).toEqual({ status: 0, stderr: "" });
  return stdout.trimEnd();
}

async function listen(server) {
  onTestFinished(() => server.close());
  await once(server.listen(0, HOST), "listening");
  return server.address().port;
}

/** Runs the SPVM client against a node:tls server that says what it saw. */
async function clientAgainst(serverOptions, args, env) {
  const port = await listen(tls.createServer(serverOptions, (socket) => {
    socket.on("error", () => {});
    socket.once("data", (message) => socket.end(`${message},${socket.servername},${socket.getPeerCertificate().subject?.CN}`));
  }));
  return output("client.spvm", [`PeerPort=${port}`, ...args], env);
}

async function startServer(program, args = []) {
  const child = spawn(process.execPath, [SPVM, ...commandFor(program, args)], { cwd: folder, env: { ...ENV, ...OPTIONS.env } });
  onTestFinished(() => child.kill("SIGKILL"));
  child.stderr.pipe(process.stderr);
  const lines = readline.createInterface(child.stdout)[Symbol.asyncIterator]();
  const nextLine = async () => (await lines.next()).value;
  return { port: Number(await nextLine()), nextLine };
}

function nodeClient(port, options) {
  const socket = tls.connect({ host: HOST, port, ca, ...options }, () => socket.write("ping"));
  return socket;
}

function opensslClient(port, flags = "") {
  const args = `s_client -connect ${HOST}:${port} -CAfile root.crt -verify_return_error -quiet ${flags}`.trim().split(" ");
  return run("openssl", args, { cwd: folder, input: "ping" });
}

const TRUST = "SSL_ca_file=root.crt";
const REFUSAL = "TLS: cannot complete the TLS handshake with the server: its certificate";

test.for([
  ["by address, without SNI", "server", [TRUST], "TLSv1.3 sni=none alpn=none peer=/CN=server answer=ping,false,undefined"],
  ["by name, with SNI", "server", [TRUST, "PeerAddr=localhost"], "sni=localhost alpn=none peer=/CN=server answer=ping,localhost,"],
  ["with SNI switched off", "server", [TRUST, "PeerAddr=localhost", "SSL_hostname="], "answer=ping,false,"],
  ["by the name in SSL_hostname", "other", [TRUST, "SSL_hostname=a.wild.test"], "peer=/CN=other answer=ping,a.wild.test,"],
  ["through an intermediate authority", "leaf", ["SSL_ca_path=hashed"], "peer=/CN=leaf/CN=middle "],
  ["that is not on the revocation list", "server", [TRUST, "SSL_check_crl=1", "SSL_crl_file=root.crl"], "peer=/CN=server "],
  ["unverified, when told to", "self-signed", ["SSL_verify_mode=0"], "peer=/CN=self-signed "],
])("a client reaches a server %s", async ([, name, args, expected]) => {
  expect(await clientAgainst(identity(name), args)).toContain(expected);
});

test.for([
  ["is expired", "expired", [TRUST], "was refused (certificate has expired)"],
  ["is self-signed", "self-signed", [TRUST], "was refused (self-signed certificate)"],
  ["is revoked", "revoked", [TRUST, "SSL_check_crl=1", "SSL_crl_file=root.crl"], "was refused (certificate revoked)"],
  ["has no revocation list to check", "server", [TRUST, "SSL_check_crl=1", "SSL_crl_file=root.crt"], "was refused (unable to get certificate CRL)"],
  ["comes from an authority that the system does not know", "server", [], "was refused (unable to get local issuer certificate)"],
  ["is for another host", "other", [TRUST, "PeerAddr=localhost"], 'is not for "localhost" (hostname mismatch)'],
  ["is for another address", "other", [TRUST], 'is not for "127.0.0.1" (IP address mismatch)'],
  ["has only a partial wildcard", "other", [TRUST, "SSL_hostname=part1.partial.test"], 'is not for "part1.partial.test" (hostname mismatch)'],
])("a client refuses a certificate that %s", async ([, name, args, reason]) => {
  expect(await clientAgainst(identity(name), args)).toBe(`${REFUSAL} ${reason}`);
});

test("a client negotiates ALPN and TLS 1.2, and shows its certificate with an encrypted key", async () => {
  const server = { ...identity("server"), ca, requestCert: true, ALPNProtocols: ["h2", "http/1.1"], maxVersion: "TLSv1.2" };
  const args = [TRUST, "SSL_alpn_protocols=spdy,h2", "SSL_cert_file=server.crt", "SSL_key_file=encrypted.key", "SSL_passwd_cb=sesame"];
  expect(await clientAgainst(server, args)).toMatch(/^TLSv1.2 sni=none alpn=h2 peer=\/CN=server\S* answer=ping,false,server\nok$/);
});

test("a client that lacks a certificate is told so, and does not take that for the end of the stream", async () => {
  expect(await clientAgainst({ ...identity("server"), ca, requestCert: true }, [TRUST])).toMatch(/^TLS: cannot .*certificate required$/);
});

test("a client says why a server that does not speak TLS failed", async () => {
  const refuse = (socket) => socket.on("error", () => {}).once("data", () => socket.end("HTTP/1.1 400 Bad Request\r\n\r\n"));
  const port = await listen(net.createServer(refuse));
  expect(await output("client.spvm", [`PeerPort=${port}`])).toMatch(/^TLS: cannot complete .* server: (wrong version|packet length)/);
});

test("a client that only writes, and leaves its scope, loses nothing", async () => {
  const server = tls.createServer(identity("server"));
  const received = once(server, "secureConnection").then(([socket]) => text(socket));
  expect(await output("upload.spvm", [await listen(server)])).toBe("3000000");
  expect((await received) === "0123456789".repeat(300_000)).toBe(true);
});

test("the usage examples and both recipes work against node:https", async () => {
  const port = await listen(https.createServer({ ...identity("server"), maxVersion: "TLSv1.2" }, (_, response) => response.end("page")));
  expect((await output("recipes.spvm", [port], { SSL_CERT_FILE: "root.crt" })).split("\n")).toEqual([
    "plain: page", "deadline: page", "customised: TLSv1.2 page", "customised: refused", `Mozilla: ${tls.rootCertificates.length}`,
    `${REFUSAL} was refused (unable to get local issuer certificate)`, "with ours: page",
  ]);
});

test("a server with an encrypted key gives SNI and ALPN to node:tls and openssl, and outlasts bad clients", async () => {
  const args = ["SSL_key_file=encrypted.key", "SSL_passwd_cb=sesame", "SSL_alpn_protocols=http/1.1,h2"];
  const { port, nextLine } = await startServer("server.spvm", args);

  net.connect(port, HOST).on("error", () => {}).end("GET / HTTP/1.1\r\n\r\n").resume();
  expect(await nextLine()).toBe("TLS: cannot complete the TLS handshake with the client: http request");
  net.connect(port, HOST).on("error", () => {}).end().resume();
  expect(await nextLine()).toBe("TLS: cannot complete the TLS handshake with the client: the peer closed the socket");

  const socket = nodeClient(port, { servername: "localhost", ALPNProtocols: ["spdy", "h2", "http/1.1"] });
  expect(await text(socket)).toBe("TLSv1.3 sni=localhost alpn=h2 peer= message=ping");
  expect(await text(nodeClient(port, { ALPNProtocols: ["spdy"] }))).toBe("TLSv1.3 sni=none alpn=none peer= message=ping");

  // Without the closing alert, s_client would end with an error.
  const { status, stdout } = await opensslClient(port, "-tls1_2 -servername localhost -verify_hostname localhost -alpn http/1.1");
  expect({ status, stdout }).toEqual({ status: 0, stdout: "TLSv1.2 sni=localhost alpn=http/1.1 peer= message=ping" });
});

test("a server demands and verifies client certificates, also when a session is resumed", async () => {
  const { port, nextLine } = await startServer("server.spvm", [TRUST, "SSL_verify_mode=3", "SSL_check_crl=1", "SSL_crl_file=root.crl"]);
  const first = nodeClient(port, identity("client"));
  const [[session], answer] = await Promise.all([once(first, "session"), text(first)]);
  expect([answer, await nextLine()]).toEqual([expect.stringContaining("peer=/CN=client"), "ok"]);

  const second = nodeClient(port, { session });
  const isResumed = once(second, "secureConnect").then(() => second.isSessionReused());
  expect([await text(second), await isResumed, await nextLine()]).toEqual([expect.stringContaining("peer=/CN=client"), true, "ok"]);

  expect((await opensslClient(port, "-cert client.crt -key client.key")).stdout).toContain("peer=/CN=client");
  expect(await nextLine()).toBe("ok");

  const reasons = { expired: "certificate has expired", revoked: "certificate revoked", "self-signed": "self-signed certificate" };
  for (const [name, reason] of Object.entries(reasons)) {
    expect((await opensslClient(port, `-cert ${name}.crt -key ${name}.key`)).stdout).toBe("");
    expect(await nextLine()).toBe(`TLS: cannot complete the TLS handshake with the client: its certificate was refused (${reason})`);
  }
  expect((await opensslClient(port)).stdout).toBe("");
  expect(await nextLine()).toContain("peer did not return a certificate");
});

test("a server with its own context picks a certificate by name, while another client stalls", async () => {
  const { port } = await startServer("customised-server.spvm");
  const stalled = net.connect(port, HOST).on("error", () => {});
  onTestFinished(() => stalled.destroy());
  await once(stalled, "connect");
  expect(await text(nodeClient(port, { servername: "localhost" }))).toBe("/CN=server ping");
  expect(await text(nodeClient(port, { servername: "other.test" }))).toBe("/CN=other ping");
  await expect(text(nodeClient(port, { servername: "unknown.test" }))).rejects.toThrow("unrecognized name");
  await expect(text(nodeClient(port, { maxVersion: "TLSv1.2" }))).rejects.toThrow("protocol version");
  expect((await opensslClient(port, "-servername other.test -verify_hostname other.test")).stdout).toBe("/CN=other ping");
});

test("the client and the server of docs/tls.md talk to each other", async () => {
  const page = fs.readFileSync(path.join(ROOT, "docs/tls.md"), "utf8");
  const examples = folderWith(Object.fromEntries([...page.matchAll(/^```perl\n(# (\S+)[^]*?)^```/gm)].map(([, source, name]) => [name, source])));
  const { port } = await startServer(path.join(examples, "serve.spvm"), [0]);
  expect(await output(path.join(examples, "fetch.spvm"), [HOST, port], { SSL_CERT_FILE: "root.crt" })).toBe("HTTP/1.0 200 OK\r\n\r\nHello");
});

// Each line marked `# expect:` is the next of standard output, and each marked `# warn:` starts a warning.
test.concurrent.for(programsIn("fixtures/tls/alone"))("$name", async ({ file }, { expect }) => {
  const marked = (marker) => [...fs.readFileSync(file, "utf8").matchAll(new RegExp(`# ${marker}: (.*)`, "g"))].map(([, line]) => line);
  const { status, stdout, stderr } = await spvm(commandFor(file, []), OPTIONS);
  const warnings = [...new Set(stderr.split("\n").filter((line) => /^\S/.test(line)))];
  expect({ status, lines: stdout.split("\n").slice(0, -1), warnings }).toEqual({ status: 0, lines: marked("expect"), warnings: marked("warn") });
});

test("only a program that uses TLS loads any of it", async () => {
  const report = 'process.on("exit", () => console.log(Object.keys(require.cache).some((file) => /SSL|Mozilla|openssl/.test(file))));';
  const cwd = folderWith({ "report.cjs": report });
  const loadsTls = async (name) => {
    const source = `use ${name}; ${name}->new({LocalAddr => "127.0.0.1", Listen => 1});`;
    return (await run(process.execPath, ["--require", "./report.cjs", SPVM, "-e", source], { cwd })).stdout;
  };
  expect([await loadsTls("IO::Socket::IP"), await loadsTls("IO::Socket::SSL")]).toEqual(["false\n", "true\n"]);
});
