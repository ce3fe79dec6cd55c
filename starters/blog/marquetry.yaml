title: My blog
description: Notes on what I make and learn.
theme: blog

# Feeds and the sitemap are written once this is the address where the site is published.
# base_url: https://example.org/

taxonomies: [tags, series, authors]
archive: true
cards: true
images: {format: webp}

extra:
  favicon: /favicon.svg
