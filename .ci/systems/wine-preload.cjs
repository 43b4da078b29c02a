// Wine 8 lacks the socket options for TCP keep-alive, so every `fetch` would fail to connect. No test depends on keep-alive.
const { Socket } = require("node:net");

Socket.prototype.setKeepAlive = function () {
  return this;
};
