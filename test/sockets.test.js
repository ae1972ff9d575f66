// The examples and the socket classes, with curl and node:net as peers. Everything stays on the loopback interface.
import { spawn } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import net from "node:net";
import os from "node:os";
import path from "node:path";
import { buffer } from "node:stream/consumers";
import { setTimeout as sleep } from "node:timers/promises";
import { expect, onTestFinished, test, vi } from "vitest";
import { ENV, folderWith, ROOT, run, runScript, runWithHook, SPVM, spvm } from "./support/spvm.js";

const hasIpv6 = Object.values(os.networkInterfaces()).flat().some(({ address }) => address === "::1");

/** Resolves once the program has printed something, which it must do before it sleeps. */
async function start(args) {
  const child = spawn(process.execPath, [SPVM, ...args], { env: ENV, stdio: ["ignore", "pipe", "inherit"] });
  onTestFinished(() => child.kill("SIGKILL"));
  const [first] = await once(child.stdout, "data");
  return { child, line: first.toString().trim() };
}

async function startHttpServer() {
  const { child, line } = await start([path.join(ROOT, "examples/http-server.spvm"), "0"]);
  return { child, url: new URL(line.replace("listening on ", "")) };
}

async function curl(...args) {
  return (await run("curl", ["--silent", "--noproxy", "*", ...args.map(String)])).stdout;
}

function exchange(url, request) {
  return buffer(net.connect(url.port, url.hostname).end(request)).then(String);
}

async function listening(options, onConnection) {
  const server = net.createServer({ allowHalfOpen: true }, onConnection).listen(options);
  onTestFinished(() => server.close());
  await once(server, "listening");
  return server.address();
}

test("the worker pool adds up its results", async () => {
  expect(await spvm([path.join(ROOT, "examples/worker-pool.spvm")])).toEqual({ status: 0, stdout: "the squares of 1 to 12 add up to 650\n", stderr: "" });
});

test("the HTTP server answers curl on one connection, while another client stalls, and stops on a signal", async () => {
  const { child, url } = await startHttpServer();
  const stalled = net.connect(url.port, url.hostname);
  stalled.write("GET / HT");
  expect(await curl("--write-out", "%{http_code} %{num_connects}\n", url, `${url}missing`))
    .toBe("Hello from SPVM\n200 1\nthere is no /missing\n404 0\n");
  expect(String(await buffer(stalled.end("TP/1.0\r\n\r\n")))).toMatch(/^HTTP\/1.1 200 OK\r\n.*Hello from SPVM\n$/s);

  child.kill("SIGINT");
  const [rest, [status]] = await Promise.all([buffer(child.stdout), once(child, "exit")]);
  expect([String(rest), status]).toEqual(["stopped\n", 0]);
});

test("the HTTP server survives rude clients, and closes every descriptor that they leave", async () => {
  const { child, url } = await startHttpServer();
  const descriptors = () => fs.readdirSync(`/proc/${child.pid}/fd`).length;
  expect(await exchange(url, "GET / HTTP/1.1\r\n\r\n".repeat(3))).toMatch(/^(HTTP\/1.1 200 OK.*?SPVM\n){3}$/s);
  const before = descriptors();
  await Promise.all(Array.from({ length: 100 }, async () => {
    const client = net.connect(url.port, url.hostname);
    await new Promise((resolve) => client.write("GET /slow HTTP/1.1\r\n\r\n", resolve));
    client.resetAndDestroy();
  }));
  expect(await exchange(url, "x".repeat(4096))).toContain("431");
  expect(await exchange(url, "nonsense\r\n\r\n")).toContain("400");
  await vi.waitFor(() => expect(descriptors()).toBe(before), { timeout: 20_000 });
  expect(await curl(url)).toBe("Hello from SPVM\n");
});

test("a server sleeps in the kernel while it waits", async () => {
  const { child } = await startHttpServer();
  const nanosecondsRun = () => fs.readFileSync(`/proc/${child.pid}/schedstat`, "utf8").split(" ")[0];
  await vi.waitFor(async () => {
    const before = nanosecondsRun();
    await sleep(300);
    expect(nanosecondsRun()).toBe(before);
  }, { timeout: 20_000 });
});

const ECHO_CLIENT = (className, options) => `
  use Go; use ${className}; use Sys::Socket::Constant;
  my $socket = ${className}->new({${options}});
  my $size = 8_000_000;
  Go->go([$socket : IO::Socket, $size : int] method : void () {
    my $data = (mutable string)new_string_len $size;
    for (my $i = 0; $i < $size; $i++) { $data->[$i] = (byte)($i % 127); }
    for (my $sent = 0; $sent < $size;) { $sent += $socket->syswrite($data, -1, $sent); }
    $socket->shutdown(Sys::Socket::Constant->SHUT_WR);
  });
  my $buffer = (mutable string)new_string_len 10000;
  my $right = 0;
  while ((my $count = $socket->sysread($buffer)) > 0) {
    for (my $i = 0; $i < $count; $i++) { $right += $buffer->[$i] == $right % 127; }
  }
  say $right;
`;

test.for([
  ["IO::Socket::INET", () => ({ host: "127.0.0.1", port: 0 })],
  ["IO::Socket::INET6", () => ({ host: "::1", port: 0 })],
  ["IO::Socket::UNIX", () => ({ path: path.join(folderWith(), "echo.sock") })],
])("%s sends more than the buffers hold to a node:net echo, and half closes", async ([className, where], { skip }) => {
  if (className.endsWith("6") && !hasIpv6) skip("this machine has no ::1");
  const address = await listening(where(), (client) => client.pipe(client));
  const options = typeof address === "string" ? `Peer => "${address}"` : `PeerAddr => "${address.address}", PeerPort => ${address.port}`;
  expect(await runScript(ECHO_CLIENT(className, options))).toEqual({ status: 0, stdout: "8000000\n", stderr: "" });
});

const RELAY = `class Relay {
  use Go; use IO::Socket::IP;
  our $LISTENER : IO::Socket::IP;

  static method listen : int () {
    $LISTENER = IO::Socket::IP->new({LocalAddr => "127.0.0.1", Listen => 4});
    return $LISTENER->sockport;
  }

  static method stop : void () { $LISTENER->close; }

  # Tells each visitor what the server on $port says.
  static method serve : void ($port : int) {
    my $buffer = (mutable string)new_string_len 64;
    while (my $visitor = $LISTENER->accept) {
      my $source = IO::Socket::IP->new({PeerAddr => "localhost", PeerPort => $port});
      $visitor->syswrite($buffer, $source->sysread($buffer));
      $visitor->close;
    }
  }

  static method stuck : void () { Go->make->read; }
}`;

test("an SPVM server and a JavaScript server call each other in one process, which ends when they have", async () => {
  const { stdout, stderr, status } = await runWithHook(`
    const net = require("node:net");
    const { text } = require("node:stream/consumers");
    const Relay = require("./lib/SPVM/Relay.spvm");
    let visits = 0;
    const server = net.createServer((client) => setTimeout(() => client.end("visit " + ++visits), 5)).listen(0, "127.0.0.1", async () => {
      const port = Relay.listen();
      const serving = Relay.serve.async(server.address().port);
      for (let i = 0; i < 3; i++) console.log(await text(net.connect(port, "127.0.0.1")));
      Relay.stop();
      await serving.catch((error) => console.log(error.message));
      server.close();
      await Relay.stuck.async().catch((error) => console.log(error.message.split("\\n").at(-1)));
    });
  `, { Relay: RELAY });
  expect({ stdout, stderr, status }).toEqual({
    stdout: "visit 1\nvisit 2\nvisit 3\ncannot accept on an IO::Socket::IP that is not open\n  goroutine 2: waiting to read from a channel\n",
    stderr: "",
    status: 0,
  });
});
