/**
 * Finds the items that have a text with a given start, lowest item number first, without visiting all of
 * them: the texts are sorted, so matches form a range, and a tree of minimums gives that range in order.
 */
export class PrefixIndex {
  readonly #texts: string[];
  /** Leaves, from `texts.length` on, hold item numbers. Node n holds the lesser of nodes 2n and 2n + 1. */
  readonly #tree: Int32Array;

  constructor(entries: [text: string, item: number][]) {
    entries.sort(([a], [b]) => (a < b ? -1 : Number(a > b)));
    const size = entries.length;
    this.#texts = entries.map(([text]) => text);
    this.#tree = new Int32Array(size * 2);
    for (const [at, [, item]] of entries.entries()) this.#tree[size + at] = item;
    for (let node = size - 1; node > 0; node--)
      this.#tree[node] = Math.min(this.#least(node * 2), this.#least(node * 2 + 1));
  }

  /** Calls `take` for each item with exactly this text, until it returns false. */
  eachEqual(text: string, take: (item: number) => boolean): boolean {
    return this.#each(this.#firstFrom(text), this.#firstFrom(`${text}\0`), take);
  }

  /** Calls `take` for each item with a text that starts so, until it returns false. */
  eachStarting(start: string, take: (item: number) => boolean): boolean {
    return this.#each(this.#firstFrom(start), this.#firstFrom(`${start}\uffff`), take);
  }

  #least(node: number): number {
    return this.#tree[node] as number;
  }

  #firstFrom(text: string): number {
    let low = 0;
    let high = this.#texts.length;
    while (low < high) {
      const middle = (low + high) >>> 1;
      if ((this.#texts[middle] as string) < text) low = middle + 1;
      else high = middle;
    }
    return low;
  }

  #each(from: number, to: number, take: (item: number) => boolean): boolean {
    const size = this.#texts.length;
    const heap: number[] = [];
    for (let left = from + size, right = to + size; left < right; left >>= 1, right >>= 1) {
      if (left & 1) this.#push(heap, left++);
      if (right & 1) this.#push(heap, --right);
    }
    while (heap.length > 0) {
      let node = this.#pop(heap);
      while (node < size) {
        node = this.#least(node * 2) === this.#least(node) ? node * 2 : node * 2 + 1;
        this.#push(heap, node ^ 1);
      }
      if (!take(this.#least(node))) return false;
    }
    return true;
  }

  #push(heap: number[], node: number): void {
    let at = heap.length;
    while (at > 0 && this.#least(heap[(at - 1) >> 1] as number) > this.#least(node)) {
      heap[at] = heap[(at - 1) >> 1] as number;
      at = (at - 1) >> 1;
    }
    heap[at] = node;
  }

  #pop(heap: number[]): number {
    const top = heap[0] as number;
    const last = heap.pop() as number;
    let at = 0;
    for (let child = 1; child < heap.length; child = at * 2 + 1) {
      if (child + 1 < heap.length && this.#least(heap[child + 1] as number) < this.#least(heap[child] as number))
        child++;
      if (this.#least(last) <= this.#least(heap[child] as number)) break;
      heap[at] = heap[child] as number;
      at = child;
    }
    if (heap.length > 0) heap[at] = last;
    return top;
  }
}
