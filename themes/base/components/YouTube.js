/** @param {string} time Like `90` or `1m30s`. */
function inSeconds(time) {
  const [, hours = 0, minutes = 0, seconds = 0] = /^(?:(\d+)h)?(?:(\d+)m)?(\d+)?/.exec(time) ?? [];
  return 3600 * Number(hours) + 60 * Number(minutes) + Number(seconds);
}

document.addEventListener("click", (event) => {
  const link = event.target instanceof Element && event.target.closest(".mq-youtube > a[href]");
  if (!(link instanceof HTMLAnchorElement) || event.ctrlKey || event.metaKey || event.shiftKey) return;
  event.preventDefault();

  // Content can imitate this markup, so the link only chooses the video, never the host.
  const wanted = new URLSearchParams(link.search);
  const video = encodeURIComponent(wanted.get("v") ?? "");
  const start = inSeconds(wanted.get("t") ?? "");
  const player = document.createElement("iframe");
  player.src = `https://www.youtube-nocookie.com/embed/${video}?autoplay=1&start=${start}`;
  player.title = link.querySelector("strong")?.textContent || "YouTube";
  player.allow = "autoplay; encrypted-media; fullscreen; picture-in-picture";
  link.after(player);
  player.focus();
});
