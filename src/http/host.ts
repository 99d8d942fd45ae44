import type { Request } from 'express';
import type { AnyClass } from '../metadata/fields/field-type.js';
import type { Host, RouteValues } from '../rendering/page/page.js';
import { assetOf } from './endpoints/assets.js';
import type { Services } from './services.js';

export const ENDPOINTS = '/_forms';

/** Sent by scripts that fetch markup for a page: htmx, Turbo, Unpoly and jQuery. */
const FETCH_HEADERS = ['hx-request', 'turbo-frame', 'x-turbo-request-id', 'x-up-version', 'x-requested-with'];

export class RequestHost implements Host {
  constructor(
    private readonly services: Services,
    private readonly request: Request | undefined,
  ) {}

  get base(): string {
    return this.services.urls.base(this.request);
  }

  get stylesheets(): readonly string[] {
    return this.services.settings.stylesheets ?? [];
  }

  get maxRows(): number {
    return Math.min(this.services.settings.limits.rows, Number.MAX_SAFE_INTEGER);
  }

  get regionVaries(): boolean {
    const { locale, timeZone } = this.services.settings;
    return typeof locale === 'function' || typeof timeZone === 'function';
  }

  get ownUrl(): string {
    return this.request ? this.services.urls.ownUrl(this.request) : '';
  }

  get fragmentUrl(): string | undefined {
    const { request } = this;
    if (!request) return undefined;
    const { headers } = request;
    const isFetched = FETCH_HEADERS.some((name) => name in headers) || headers['sec-fetch-dest'] === 'empty';
    return isFetched || headers.accept?.includes('turbo-stream') ? this.services.urls.ownUrl(request) : undefined;
  }

  csrfToken(): string {
    return this.request ? this.services.csrf.token(this.request) : '';
  }

  takeNotice(): string | undefined {
    return this.request && this.services.notices.take(this.request);
  }

  endpoint(kind: string, name: string): string {
    return `${this.base}${ENDPOINTS}/${kind}/${encodeURIComponent(name)}`;
  }

  assetUrl(file: string): string {
    return `${this.endpoint('assets', file)}?v=${assetOf(file)?.version}`;
  }

  urlFor(controller: AnyClass | string, action: string, values?: RouteValues): string {
    return this.services.urls.urlFor(controller, action, values, this.request);
  }
}
