// The light and dark toggle, and the language menu.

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

const openLanguageMenu = () => document.querySelector(".mq-languages[open]");

document.addEventListener("click", ({ target }) => {
  if (!(target instanceof Element)) return;
  if (target.closest("button.mq-theme-toggle")) toggleTheme();
  if (!target.closest(".mq-languages")) openLanguageMenu()?.removeAttribute("open");
});

document.addEventListener("keydown", ({ key }) => {
  const menu = key === "Escape" ? openLanguageMenu() : null;
  menu?.removeAttribute("open");
  menu?.querySelector("summary")?.focus();
});

systemDark.addEventListener("change", showThemeOnToggles);
showThemeOnToggles();
