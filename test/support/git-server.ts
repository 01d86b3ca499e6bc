import { once } from 'node:events';
import { createServer } from 'node:http';
import { createServer as createTlsServer } from 'node:https';
import { basename } from 'node:path';
import { buffer } from 'node:stream/consumers';
import { onTestFinished } from 'vitest';
import { backend } from './git-backend.mjs';

/** The user name and the password of a request. */
export function loginOf(request, header = 'authorization') {
  const text = Buffer.from(request.headers[header]?.slice(6) ?? '', 'base64').toString();
  return text ? text.split(':') : [];
}

/**
 * `git http-backend` on loopback. Set `fault` to 'hang' or 'cut' to make it misbehave, or `habit` to a function that may
 * answer a request itself, with `[status, headers, text]`. That is given the body, and a way to let git act on it.
 */
export async function gitServer(repository, password = undefined, { tls, read = buffer } = {}) {
  const state = { url: '', fault: undefined, habit: undefined, posts: [], requests: [] };
  const server = (tls ? createTlsServer : createServer)(tls ?? {}, async (request, response) => {
    const [, given] = loginOf(request);
    state.requests.push(request);
    const sent = await read(request).catch(() => Buffer.alloc(0));
    const answer = await state.habit?.(request, sent, () => backend(repository, request, sent));
    if (answer) {
      response.writeHead(answer[0], answer[1]).end(answer[2]);
      return;
    }
    if (state.fault === 'hang') return;
    if (password && given !== password) {
      response.writeHead(401, { 'WWW-Authenticate': 'Basic' }).end();
      return;
    }
    const { status, headers, body } = await backend(repository, request, sent);
    if (request.method === 'POST') state.posts.push(sent.length + body.length);
    response.writeHead(status, headers);
    if (state.fault === 'cut' && request.method === 'POST')
      response.write(body.subarray(0, body.length >> 1), () => response.destroy());
    else response.end(body);
  });
  const stop = () => new Promise((stopped) => server.close(stopped).closeAllConnections());
  const listen = (port) => once(server.listen(port, '127.0.0.1'), 'listening');
  await listen(0);
  const { port } = server.address();
  onTestFinished(stop);
  return Object.assign(state, {
    url: `${tls ? 'https' : 'http'}://127.0.0.1:${port}/${basename(repository)}`,
    stop,
    restart: () => listen(port),
  });
}
