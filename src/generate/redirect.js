location.replace(document.links[0].pathname + location.hash);
