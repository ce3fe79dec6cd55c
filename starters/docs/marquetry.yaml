title: My project
description: What the project does, in one sentence.
theme: docs

# The sitemap is written once this is the address where the site is published.
# base_url: https://example.org/

# Gives every page an edit link.
# edit_url: https://example.org/my-project/edit/main/{path}

cards: true
print: true
images: {format: webp}

extra:
  favicon: /favicon.svg
  links:
    - {title: Guide, url: /guide/}
    - {title: Reference, url: /reference/}
