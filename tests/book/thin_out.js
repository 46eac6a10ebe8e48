// axe takes half a minute over a chapter's thousands of tokens, formulae and table rows.
// This keeps the first of each kind in each setting, before the page's own scripts run.
document.addEventListener("readystatechange", () => {
  if (document.readyState !== "interactive") return;
  const name = (element) => `${element.tagName}.${element.className}`;
  const setting = (element) => (element ? `${setting(element.parentElement)}>${name(element)}` : "");
  const repeated = ".math, pre span, tbody tr, p, li, code, dl.py, .sig-param, .cell, details";
  const seen = new Set();
  for (const element of document.querySelectorAll(`article :is(${repeated})`)) {
    if (!element.isConnected || element.matches(".admonition-title, a *, li > p")) continue;
    const parts = new Set([...element.querySelectorAll("*")].map(name));
    const kind = [setting(element), element.sectionRowIndex % 2, ...[...parts].sort()].join();
    if (seen.has(kind)) element.remove();
    seen.add(kind);
  }
});
