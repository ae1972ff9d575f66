// The same as peer.spvm, on node:tls. A first argument of "each" has it finish one write before the next, as syswrite does.
const { once } = require("node:events");
const fs = require("node:fs");
const tls = require("node:tls");

const [pace, folder, ...numbers] = process.argv.slice(2);
const [count, size, port, connections] = numbers.map(Number);
const read = (name) => fs.readFileSync(`${folder}/${name}`);

function serve() {
  const message = Buffer.alloc(size, "x");
  const server = tls.createServer({ cert: read("server.crt"), key: read("server.key"), noDelay: true }, async (socket) => {
    for (let i = 0; i < count; i++) {
      if (pace === "each") await new Promise((resolve) => socket.write(message, resolve));
      else if (!socket.write(message)) await once(socket, "drain");
    }
    socket.end();
  });
  server.listen(0, "127.0.0.1", () => console.log(String(server.address().port)));
}

async function download() {
  const start = performance.now();
  for (let i = 0; i < connections; i++) {
    let received = 0;
    const socket = tls.connect({ host: "127.0.0.1", port, ca: read("server.crt") }).setNoDelay();
    await once(socket.on("data", (chunk) => (received += chunk.length)), "end");
    if (received !== count * size) throw new Error(`received ${received} bytes`);
  }
  console.log(String((performance.now() - start) / 1000));
}

if (port === undefined) serve();
else download();
