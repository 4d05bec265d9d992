// Reloads the page while jobs run, but never while someone is choosing or sending files.
let paused = false;
document.querySelector("input[type=file]").addEventListener("click", () => (paused = true));
document.addEventListener("change", () => (paused = true));
document.addEventListener("submit", () => (paused = true));
setTimeout(() => paused || location.reload(), 2000);
