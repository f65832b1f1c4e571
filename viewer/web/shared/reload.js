// If one of the page's own files fails to load, loads the page again, but only once the server answers: a browser's
// error page would never try again. This is no module, so that it runs when the modules cannot.
addEventListener("error", ({ target }) => {
  if (!(target instanceof HTMLScriptElement || target instanceof HTMLLinkElement)) return;
  if (target.getAttribute("rel") === "preload") return; // whoever needs that file tries again
  setInterval(() => fetch(location.href).then(({ ok }) => ok && location.reload(), () => {}), 2000);
}, true);
