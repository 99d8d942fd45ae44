import type { Request, RequestHandler } from 'express';
import { TRANSLATIONS } from './translations.js';

export const LANGUAGES = { en: 'English', de: 'Deutsch', fr: 'Français', es: 'Español' };
const CODES = Object.keys(LANGUAGES);

export function languageOf(request: Request | undefined): string {
  return request?.res?.locals.language ?? 'en';
}

/** Takes the language from `?lang=`, which it remembers, else from the cookie, else from the browser. */
export const chooseLanguage: RequestHandler = (request, response, next) => {
  const asked = CODES.find((code) => code === request.query.lang);
  const remembered = CODES.find((code) => request.headers.cookie?.split('; ').includes(`lang=${code}`));
  if (asked) response.cookie('lang', asked, { httpOnly: true, sameSite: 'lax', secure: request.secure });
  response.vary('Accept-Language').vary('Cookie');
  response.locals.language = asked ?? remembered ?? (request.acceptsLanguages(CODES) || 'en');
  next();
};

export function translate(text: string, request: Request | undefined): string {
  return TRANSLATIONS.get(text)?.[CODES.indexOf(languageOf(request)) - 1] ?? text;
}
