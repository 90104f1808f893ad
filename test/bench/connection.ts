import { connect, type Socket } from 'node:net';

/** A kept-alive HTTP connection that does the least it can, so that the load generator leaves the cores to the server. */
export class Connection {
  readonly #socket: Socket;
  #received = '';
  #waiting: { resolve; reject } | undefined;

  constructor(url: string) {
    this.#socket = connect({ host: '127.0.0.1', port: Number(new URL(url).port), noDelay: true });
    this.#socket.setEncoding('latin1').on('data', (text) => this.#read(text));
    this.#socket.on('error', (error) => this.#waiting?.reject(error));
  }

  post(path: string, body: string) {
    const head = `POST ${path} HTTP/1.1\r\nHost: bench\r\nContent-Type: text/plain;charset=utf-8`;
    this.#socket.write(`${head}\r\nContent-Length: ${Buffer.byteLength(body)}\r\n\r\n${body}`);
    return new Promise<{ status: number; body: string }>((resolve, reject) => {
      this.#waiting = { resolve, reject };
    });
  }

  close() {
    this.#socket.destroy();
  }

  #read(text: string) {
    this.#received += text;
    const bodyAt = this.#received.indexOf('\r\n\r\n') + 4;
    if (bodyAt < 4 || this.#received.length < bodyAt + Number(/content-length: (\d+)/i.exec(this.#received)![1]))
      return;
    const body = Buffer.from(this.#received.slice(bodyAt), 'latin1').toString();
    const status = Number(this.#received.slice(9, 12));
    this.#received = '';
    this.#waiting!.resolve({ status, body });
  }
}

/** Shares a few connections among many senders, as a proxy does. */
export class ConnectionPool {
  readonly #idle: Connection[];
  readonly #waiting: ((connection: Connection) => void)[] = [];

  constructor(url: string, size: number) {
    this.#idle = Array.from({ length: size }, () => new Connection(url));
  }

  async post(path: string, body: string) {
    const connection = this.#idle.shift() ?? (await new Promise<Connection>((take) => this.#waiting.push(take)));
    const answer = await connection.post(path, body);
    const next = this.#waiting.shift();
    if (next) next(connection);
    else this.#idle.push(connection);
    return answer;
  }

  close() {
    for (const connection of this.#idle) connection.close();
  }
}
