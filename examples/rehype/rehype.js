// Runs rehype plugins from npm on each page: `node rehype.js rehype-slug 'rehype-other={"option": 1}'`.

import { unified } from "unified";

const processor = unified();
for (const argument of process.argv.slice(2)) {
  const [name, options] = argument.split(/=(.*)/s);
  processor.use((await import(name)).default, options ? JSON.parse(options) : undefined);
}

/** Node's `readline` also ends a line at U+2028, which a page may hold. */
async function* lines() {
  let start = "";
  for await (const chunk of process.stdin.setEncoding("utf8")) {
    const parts = chunk.split("\n");
    parts[0] = start + parts[0];
    start = parts.pop() ?? "";
    yield* parts;
  }
}

for await (const line of lines()) {
  const page = JSON.parse(line);
  const file = { path: page.path, data: { matter: page.front_matter } };
  const answer = await processor.run(page.tree, file).then(
    (tree) => ({ tree }),
    (error) => ({ error: String(error) }),
  );
  process.stdout.write(`${JSON.stringify(answer)}\n`);
}
