// The light and dark toggle, the menus in the header, and the button that copies the page.

const THEME_KEY = "mq-theme";
const root = document.documentElement;
const systemDark = matchMedia("(prefers-color-scheme: dark)");

const isDark = () => (root.dataset.theme ? root.dataset.theme === "dark" : systemDark.matches);

function showThemeOnToggles() {
  for (const toggle of document.querySelectorAll("button.mq-theme-toggle")) {
    toggle.setAttribute("aria-pressed", String(isDark()));
  }
}

/** Choosing the system's own scheme forgets the choice, so the site follows the system again. */
function toggleTheme() {
  const followsSystem = isDark() !== systemDark.matches;
  const theme = isDark() ? "light" : "dark";
  if (followsSystem) delete root.dataset.theme;
  else root.dataset.theme = theme;
  showThemeOnToggles();
  try {
    if (followsSystem) localStorage.removeItem(THEME_KEY);
    else localStorage.setItem(THEME_KEY, theme);
  } catch {
    // Without storage the choice lasts for this page only.
  }
}

/**
 * The address is taken from the head, where content cannot write.
 * @param {HTMLElement} button
 */
async function copyPage(button) {
  const link = document.head.querySelector('link[type="text/markdown"]');
  const label = button.textContent;
  if (!(link instanceof HTMLLinkElement) || label === button.dataset.copied) return;
  const text = fetch(link.href).then(async (reply) => {
    if (!reply.ok) throw new Error(reply.statusText);
    return new Blob([await reply.text()], { type: "text/plain" });
  });
  try {
    // Safari allows writing only during the click, so it gets a promise of the text.
    await navigator.clipboard.write([new ClipboardItem({ "text/plain": text })]);
  } catch {
    return location.assign(link.href);
  }
  button.textContent = button.dataset.copied ?? label;
  setTimeout(() => (button.textContent = label), 2000);
}

const openMenus = () => [...document.querySelectorAll(".mq-languages[open]")];

document.addEventListener("click", ({ target }) => {
  if (!(target instanceof Element)) return;
  if (target.closest("button.mq-theme-toggle")) toggleTheme();
  if (target instanceof HTMLButtonElement && target.matches(".mq-copy-page")) copyPage(target);
  for (const menu of openMenus()) if (!menu.contains(target)) menu.removeAttribute("open");
});

document.addEventListener("keydown", ({ key }) => {
  const menu = key === "Escape" ? openMenus()[0] : null;
  menu?.removeAttribute("open");
  menu?.querySelector("summary")?.focus();
});

systemDark.addEventListener("change", showThemeOnToggles);
showThemeOnToggles();
