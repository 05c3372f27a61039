// Chooses the theme before the page is drawn: the reader's last choice, or else the system's.
// A module would run too late for that, so this is a classic script.
{
  const { dataset } = document.documentElement;
  dataset.theme = matchMedia("(prefers-color-scheme: dark)").matches ? "dark" : "light";
  try {
    dataset.theme = localStorage.theme ?? dataset.theme;
  } catch {
    // A browser may refuse storage to a local file.
  }

  addEventListener("click", event => {
    if (event.target !== document.getElementById("theme")) return;
    dataset.theme = dataset.theme === "dark" ? "light" : "dark";
    dispatchEvent(new Event("themechange"));
    try {
      localStorage.theme = dataset.theme;
    } catch {
      // The choice then lasts for this page only.
    }
  });
}
