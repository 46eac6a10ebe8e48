// A box that scrolls sideways must take the focus, or a keyboard cannot reach what it hides.
// The theme sees to code and outputs, but not to tables or to what a fold has hidden.
document.addEventListener("DOMContentLoaded", async () => {
  await window.MathJax?.startup?.promise;
  const watcher = new ResizeObserver((changes) => {
    for (const { target } of changes) {
      target.tabIndex = target.scrollWidth > target.clientWidth ? 0 : -1;
    }
  });
  const boxes = "pre, div.math, div.output, .pst-scrollable-table-container";
  const watch = () => {
    for (const box of document.querySelectorAll(`article :is(${boxes})`)) {
      watcher.unobserve(box);
      watcher.observe(box);
    }
  };
  watch();
  // Opening a fold widens what is in a box, and not always the box itself.
  document.addEventListener("toggle", watch, true);
  window.addEventListener("load", watch);
  document.fonts.addEventListener("loadingdone", watch);
});
