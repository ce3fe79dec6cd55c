title: Marquetry
description: A tour of Marquetry, with the source of each example beside it.
base_url: https://example.org/
theme: docs
edit_url: https://example.org/edit/main/example-site/{path}

languages:
  en: {name: English}
  de: {name: Deutsch, description: Ein Rundgang durch Marquetry.}

taxonomies: [tags]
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
      - {title: Blog, url: /blog/}
      - {title: Tags, url: /tags/}
    de:
      - {title: Anleitung, url: /de/guide/}
