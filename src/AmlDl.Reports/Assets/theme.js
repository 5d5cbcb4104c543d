// The button that overrides the system's choice of light or dark.
{
    const button = document.getElementById("theme");
    const root = document.documentElement;
    const system = matchMedia("(prefers-color-scheme: dark)");
    const isDark = () => (root.dataset.theme ? root.dataset.theme === "dark" : system.matches);
    const showState = () => button.setAttribute("aria-pressed", isDark());

    button.addEventListener("click", () => {
        root.dataset.theme = isDark() ? "light" : "dark";
        showState();
    });
    system.addEventListener("change", showState);
    button.hidden = false;
    showState();
}
