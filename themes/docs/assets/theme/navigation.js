// Keeps the sidebar's place between pages, and marks the heading being read in the outline.

const SCROLL_KEY = "mq-sidebar-scroll";
const sidebar = document.querySelector("nav#mq-sidebar");

function showCurrentPage() {
  const link = sidebar?.querySelector('[aria-current="page"]')?.getBoundingClientRect();
  if (!sidebar || !link) return;
  const frame = sidebar.getBoundingClientRect();
  if (link.top < frame.top || link.bottom > frame.bottom) {
    sidebar.scrollTop += link.top - frame.top - frame.height / 3;
  }
}

function keepSidebarPlace() {
  if (!sidebar) return;
  try {
    const storage = sessionStorage;
    sidebar.scrollTop = Number(storage.getItem(SCROLL_KEY));
    addEventListener("pagehide", () => storage.setItem(SCROLL_KEY, String(sidebar.scrollTop)));
  } catch {
    // Without storage, showing the current page is enough.
  }
  showCurrentPage();
  sidebar.addEventListener("toggle", showCurrentPage);
}

/**
 * The link to the last heading that has reached the top of the window.
 * @param {Element[]} links
 */
function linkBeingRead(links) {
  const page = document.documentElement;
  const line = (Number.parseFloat(getComputedStyle(page).scrollPaddingTop) || 0) + 24;
  // The last sections may be too short ever to reach the top.
  const isAtEnd = scrollY > 0 && scrollY + innerHeight >= page.scrollHeight - 2;
  let current = links[0];
  for (const link of links) {
    const heading = document.getElementById(link.getAttribute("href")?.slice(1) ?? "");
    const box = heading?.getClientRects()[0];
    if (!box) continue;
    if (box.top > (isAtEnd ? innerHeight : line)) break;
    current = link;
    if (isAtEnd && box.top >= 0 && heading.matches(":target")) break;
  }
  return current;
}

function markHeading() {
  const outline = document.querySelector("nav.mq-outline > [popover]");
  if (!outline) return;
  const current = linkBeingRead([...outline.querySelectorAll("a")]);
  if (!current || current.hasAttribute("aria-current")) return;
  outline.querySelector("[aria-current]")?.removeAttribute("aria-current");
  current.setAttribute("aria-current", "location");
  const offset = current.getBoundingClientRect().top - outline.getBoundingClientRect().top;
  outline.scrollTop += offset - outline.clientHeight / 2;
}

document.addEventListener("click", ({ target }) => {
  const popover = target instanceof Element && target.closest("nav a")?.closest(":popover-open");
  if (popover instanceof HTMLElement) popover.hidePopover();
});
addEventListener("scroll", markHeading, { passive: true });
addEventListener("hashchange", markHeading);
keepSidebarPlace();
markHeading();
