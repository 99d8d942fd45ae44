import { Renderer } from '../rendering/renderer.js';
import { BodyReader } from './body/reader.js';
import { Urls } from './controllers/urls.js';
import { Environments } from './environments.js';
import { ExpiredPosts } from './expired.js';
import { type FormsOptions, type Settings, toSettings } from './options.js';
import { Csrf } from './security/csrf.js';
import { Notices } from './security/notices.js';
import { Signer } from './security/signer.js';

/** The parts of one instance of `createForms`. */
export interface Services {
  readonly settings: Settings;
  readonly environments: Environments;
  readonly renderer: Renderer;
  readonly bodies: BodyReader;
  readonly csrf: Csrf;
  readonly notices: Notices;
  readonly urls: Urls;
  readonly expired: ExpiredPosts;
}

export function createServices(options: FormsOptions): Services {
  const settings = toSettings(options);
  const signer = new Signer(settings);
  const bodies = new BodyReader(settings.limits);
  return {
    settings,
    bodies,
    environments: new Environments(settings),
    renderer: new Renderer(settings),
    csrf: new Csrf(signer, settings.csrf !== false, (request) => bodies.read(request)),
    notices: new Notices(signer),
    expired: new ExpiredPosts(),
    urls: new Urls(settings.basePath),
  };
}
