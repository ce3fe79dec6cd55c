// Runs rehype plugins from npm on each page: `node rehype.js rehype-slug 'rehype-other={"option": 1}'`.

import { createInterface } from "node:readline";
import { unified } from "unified";

const processor = unified();
for (const argument of process.argv.slice(2)) {
  const [name, options] = argument.split(/=(.*)/s);
  processor.use((await import(name)).default, options ? JSON.parse(options) : undefined);
}

for await (const line of createInterface({ input: process.stdin })) {
  const page = JSON.parse(line);
  const file = { path: page.path, data: { matter: page.front_matter } };
  const answer = await processor.run(page.tree, file).then(
    (tree) => ({ tree }),
    (error) => ({ error: String(error) }),
  );
  process.stdout.write(`${JSON.stringify(answer)}\n`);
}
