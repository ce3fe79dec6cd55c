const to = new URL(document.links[0].href);
to.search += to.search ? location.search.replace("?", "&") : location.search;
to.hash = location.hash || to.hash;
location.replace(to);
