/** A cache for keys that a request can choose. When full, it forgets its oldest entry. */
export class BoundedCache<Value, Key = string> {
  readonly #entries = new Map<Key, Value>();
  readonly #capacity: number;

  constructor(capacity: number) {
    this.#capacity = capacity;
  }

  get(key: Key): Value | undefined {
    return this.#entries.get(key);
  }

  obtain(key: Key, make: (key: Key) => Value): Value {
    const known = this.#entries.get(key);
    return known === undefined ? this.set(key, make(key)) : known;
  }

  set(key: Key, value: Value): Value {
    if (this.#entries.size >= this.#capacity) this.#entries.delete(this.#entries.keys().next().value as Key);
    this.#entries.set(key, value);
    return value;
  }
}
