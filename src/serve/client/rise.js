// Finds the longest rising subsequence of a list.

/**
 * As many of the items as possible, in their order, with values that rise. Of equals, the first is kept.
 * @template Item
 * @param {Item[]} items
 * @param {(item: Item) => number} valueOf
 */
export function longestRise(items, valueOf) {
  /** @typedef {{item: Item, value: number, before: Chain | undefined}} Chain */
  /** @type {Chain[]} for each length, the chain that ends with the least value */
  const chains = [];
  for (const item of items) {
    const value = valueOf(item);
    let [low, high] = [0, chains.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (chains[middle].value < value) low = middle + 1;
      else high = middle;
    }
    if (chains[low]?.value !== value) chains[low] = { item, value, before: chains[low - 1] };
  }
  const rise = [];
  for (let chain = chains.at(-1); chain; chain = chain.before) rise.push(chain.item);
  return rise.reverse();
}
