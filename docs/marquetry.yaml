title: Marquetry
description: A fast static site generator that renders markdown through template components.
content: .
nav:
  - index.md
  - getting-started.md
  - switching.md
  - from-mdx.md
  - title: Writing
    pages: [content.md, blogs.md, site-model.md, pictures.md, code-and-math.md, standard-library.md, search.md, preview.md]
  - title: Shaping
    pages: [components.md, react.md, scripts-and-styles.md, elements.md, layouts.md, themes.md, library.md]
  - title: Publishing
    pages: [drafts.md, untrusted-content.md, deploying.md]
  - title: Reference
    pages: [settings.md, command-line.md, diagnostics.md, performance.md, architecture.md]
