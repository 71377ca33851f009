/** The socket to Patricia. It hands each field of a message to whoever asked for it, and connects again if lost. */

const RETRY_MILLISECONDS = 1000;

const listeners = new Map();
let socket;

/** The latest value of each field. */
export const known = {};

/** Besides Patricia's own fields there is `link`: true, or the code with which the socket was closed. */
export function on(field, listener) {
  listeners.set(field, [...(listeners.get(field) ?? []), listener]);
}

export function send(order) {
  if (socket.readyState === WebSocket.OPEN) socket.send(JSON.stringify(order));
}

export function connect() {
  socket = new WebSocket(new URL("socket", location.href.replace(/^http/, "ws")));
  socket.onopen = () => tell({ link: true });
  socket.onmessage = ({ data }) => tell(JSON.parse(data));
  socket.onclose = ({ code }) => {
    tell({ link: code });
    setTimeout(connect, RETRY_MILLISECONDS);
  };
}

function tell(fields) {
  Object.assign(known, fields);
  for (const [field, value] of Object.entries(fields)) {
    for (const listener of listeners.get(field) ?? []) listener(value);
  }
}
