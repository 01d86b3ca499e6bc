import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { createServer } from 'node:http';
import { createServer as createTlsServer } from 'node:https';
import { basename, dirname } from 'node:path';
import { buffer } from 'node:stream/consumers';
import { onTestFinished } from 'vitest';

async function backend(repository, request, body) {
  const { pathname, search } = new URL(request.url, 'http://127.0.0.1');
  const child = spawn('git', ['http-backend'], {
    env: {
      PATH: process.env.PATH,
      GIT_PROJECT_ROOT: dirname(repository),
      GIT_HTTP_EXPORT_ALL: '1',
      REMOTE_USER: 'team',
      PATH_INFO: pathname,
      QUERY_STRING: search.slice(1),
      REQUEST_METHOD: request.method,
      HTTP_CONTENT_ENCODING: request.headers['content-encoding'] ?? '',
      CONTENT_TYPE: request.headers['content-type'] ?? '',
    },
  });
  child.stdin.on('error', () => {}).end(body);
  const output = await buffer(child.stdout);
  const split = output.indexOf('\r\n\r\n');
  const { Status = '200', ...headers } = Object.fromEntries(
    output
      .toString('latin1', 0, split)
      .split('\r\n')
      .map((line) => line.split(': ')),
  );
  return { status: Number.parseInt(Status, 10), headers, body: output.subarray(split + 4) };
}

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
