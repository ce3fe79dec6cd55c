title: Marquetry
description: A tour of Marquetry, with the source of each example beside it.
base_url: https://example.org/
theme: docs
edit_url: https://example.org/edit/main/example-site/{path}

languages:
  en: {name: English}
  de: {name: Deutsch, description: Ein Rundgang durch Marquetry., fallback: true}
versions:
  - {name: "2026"}
  - {name: "2025", content: versions/2025}

nav:
  /guide/:
    - guide/index.md
    - title: Writing
      icon: pencil
      pages: [guide/markdown.md, guide/code.md, guide/media.md]
    - title: Building
      icon: puzzle
      pages: [guide/components.md, guide/your-own.md, guide/data.md, {page: guide/model.md, badge: New}]
  /veneers/: [veneers]
generate:
  - {data: veneers, page: veneers/_veneer.md}
redirects:
  /tour.html: guide/markdown.md
llms_txt: full
cards: true
print: true

taxonomies: [tags, series, authors]
paginate: 2
permalinks:
  blog: /blog/:year/:slug/
feeds: [atom, rss, json]

markdown:
  smart_punctuation: true
math:
  macros: {'\area': '\operatorname{area}'}
images:
  widths: [480, 960]
  format: webp

strings:
  en: {increase: Increase, decrease: Decrease, reset: Reset}
  de: {increase: Erhöhen, decrease: Verringern, reset: Zurücksetzen}

extra:
  logo: /logo.svg
  favicon: /logo.svg
  footer: Built with **Marquetry** from the folder `example-site`.
  links:
    en:
      - {title: Guide, url: /guide/}
      - {title: Veneers, url: /veneers/}
      - {title: Blog, url: /blog/}
      - {title: Tags, url: /tags/}
    de:
      - {title: Anleitung, url: /de/guide/}
