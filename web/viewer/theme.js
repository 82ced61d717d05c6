// Light or dark, against the system's choice. The browser remembers it, where it has storage.

const THEME_KEY = "cek theme";

export function switchTheme() {
  const systemTheme = matchMedia("(prefers-color-scheme: dark)").matches ? "dark" : "light";
  const theme = (document.documentElement.style.colorScheme || systemTheme) === "dark" ? "light" : "dark";
  showTheme(theme);
  try {
    // Going back to the system's theme is choosing to follow it again.
    if (theme === systemTheme) localStorage.removeItem(THEME_KEY);
    else localStorage.setItem(THEME_KEY, theme);
  } catch {
    // Without storage, the choice lasts as long as the page.
  }
}

export function restoreTheme() {
  try {
    const theme = localStorage.getItem(THEME_KEY);
    if (theme === "light" || theme === "dark") showTheme(theme);
  } catch {
    // Without storage, the system chooses.
  }
}

/** @param {"light" | "dark"} theme */
function showTheme(theme) {
  document.documentElement.style.colorScheme = theme;
}
