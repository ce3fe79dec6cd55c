document.addEventListener("click", (event) => {
  const link = event.target instanceof Element && event.target.closest(".mq-embed[data-frame] > a[href]");
  if (!(link instanceof HTMLAnchorElement) || event.ctrlKey || event.metaKey || event.shiftKey) return;

  // Content can imitate this markup, so the hosts are taken from the head, where it cannot write.
  const hosts = document.head.querySelector('meta[name="mq-embeds"]')?.getAttribute("content")?.split(" ") ?? [];
  if (link.protocol !== "https:" || !hosts.includes(link.host)) return;
  event.preventDefault();

  const frame = document.createElement("iframe");
  frame.src = link.href;
  frame.title = link.querySelector("strong")?.textContent || link.host;
  frame.allow = "encrypted-media; fullscreen; picture-in-picture";
  frame.sandbox.add("allow-scripts", "allow-same-origin", "allow-forms", "allow-popups", "allow-presentation");
  link.after(frame);
  frame.focus();
});
