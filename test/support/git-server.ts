import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { createServer } from 'node:http';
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

/** `git http-backend` on loopback. Set `fault` to 'hang' or 'cut' to make it misbehave. */
export async function gitServer(repository, password = undefined) {
  const state = { url: '', fault: undefined, posts: [] };
  const server = createServer(async (request, response) => {
    const given = Buffer.from(request.headers.authorization?.slice(6) ?? '', 'base64')
      .toString()
      .split(':')[1];
    const sent = await buffer(request);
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
    url: `http://127.0.0.1:${port}/${basename(repository)}`,
    stop,
    restart: () => listen(port),
  });
}
