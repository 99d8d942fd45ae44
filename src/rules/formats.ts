import creditCard from 'validator/lib/isCreditCard.js';
import email from 'validator/lib/isEmail.js';
import url from 'validator/lib/isURL.js';

// Each module is the function itself, though its types say that it has one as `default`.
const validate = { creditCard, email, url } as unknown as {
  creditCard: typeof creditCard.default;
  email: typeof email.default;
  url: typeof url.default;
};

// Each check first bounds the length, so none takes long on long text.

/** A part of what validator.js accepts, which it would take ten times as long to tell. */
const USUAL_EMAIL = /^\w+([.+-]\w+)*@([a-z\d]+(-[a-z\d]+)*\.)+[a-z]{2,}$/i;

/** Refuses what `<input type="email">` refuses too: quoted and non-ASCII names. */
export function isEmail(text: string): boolean {
  if (text.length <= 63 && USUAL_EMAIL.test(text)) return true;
  return text.length <= 254 && !/["\p{Cs}]/u.test(text) && validate.email(text, { allow_utf8_local_part: false });
}

export function isUrl(text: string): boolean {
  return (
    text.length <= 2084 &&
    validate.url(text, { protocols: ['http', 'https'], require_protocol: true, require_tld: false })
  );
}

export function isCreditCard(text: string): boolean {
  return text.length <= 40 && validate.creditCard(text);
}

/** Five to seventeen digits, in any usual layout, with an optional extension. */
export function isPhone(text: string): boolean {
  const number = text.length <= 40 && /^(\(?\+?[\d\s()./\p{Dash}]+?)(?:(?:x|ext\.?|#) ?\d{1,6})?$/iu.exec(text)?.[1];
  return Boolean(number && /^\d{5,17}$/.test(number.replace(/\D/g, '')));
}
