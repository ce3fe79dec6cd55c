location.replace(document.links[0].pathname + location.search + location.hash);
