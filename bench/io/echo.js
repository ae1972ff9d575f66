// The same as echo.spvm.
const server = require("node:net").createServer({ noDelay: true }, (client) => {
  client.on("data", (data) => client.write(data));
  client.on("error", () => client.destroy());
});
server.listen(0, "127.0.0.1", () => console.log(server.address().port));
