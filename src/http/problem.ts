import { STATUS_CODES } from 'node:http';
import type { Request, Response } from 'express';
import { kindOf } from './body/content-type.js';

/** Whether a client wants JSON more than a page. One with no preference gets what it sent. */
export function prefersJson(request: Request): boolean {
  const json = ['application/json', 'application/problem+json'];
  const best = request.accepts(kindOf(request) === 'json' ? [...json, 'text/html'] : ['text/html', ...json]);
  return best !== false && best !== 'text/html';
}

/** Answers in the format of RFC 9457. */
export function sendProblem(response: Response, status: number, detail: string, more?: object): void {
  response.status(status).type('application/problem+json');
  response.send(JSON.stringify({ type: 'about:blank', title: STATUS_CODES[status], status, detail, ...more }));
}
