// Light or dark. The page follows the system until the user, or an embedding page, chooses.

import { store, stored } from "./storage.js";

const { style } = document.documentElement;

export function setTheme(theme: string | null | undefined): void {
  if (theme === "light" || theme === "dark") style.colorScheme = theme;
}

export function toggleTheme(): void {
  const isDark = style.colorScheme ? style.colorScheme === "dark" : matchMedia("(prefers-color-scheme: dark)").matches;
  const theme = isDark ? "light" : "dark";
  setTheme(theme);
  store("theme", theme);
}

setTheme(stored("theme"));
