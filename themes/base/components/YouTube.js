document.addEventListener("click", (event) => {
  const link = event.target instanceof Element && event.target.closest(".mq-youtube > a[href]");
  if (!(link instanceof HTMLAnchorElement) || event.ctrlKey || event.metaKey || event.shiftKey) return;
  event.preventDefault();

  // Content can imitate this markup, so the link only chooses the video, never the host.
  const wanted = new URLSearchParams(link.search);
  const video = encodeURIComponent(wanted.get("v") ?? "");
  const start = Number.parseInt(wanted.get("t") ?? "", 10) || 0;
  const player = document.createElement("iframe");
  player.src = `https://www.youtube-nocookie.com/embed/${video}?autoplay=1&start=${start}`;
  player.title = link.querySelector("strong")?.textContent || "YouTube";
  player.allow = "autoplay; encrypted-media; fullscreen; picture-in-picture";
  link.after(player);
  player.focus();
});
