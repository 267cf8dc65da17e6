// Starts a deck. It runs before MathJax loads, and so can set it up.
window.MathJax = {
  chtml: { matchFontHeight: false, scale: 1.08 },
  options: { enableMenu: false },
  startup: {
    pageReady() {
      for (const maths of document.querySelectorAll(".math")) {
        const display = maths.classList.contains("block");
        // The speaker's window has no MathJax, but the browser itself sets MathML.
        if (maths.closest(".notes")) {
          maths.innerHTML = MathJax.tex2mml(maths.textContent.replace(/\\tag\{\d+\}/, ""), { display });
        } else {
          maths.textContent = display ? `\\[${maths.textContent}\\]` : `\\(${maths.textContent}\\)`;
        }
      }
      // A font loads when a slide first needs it, which is too late for printing.
      const loadFonts = () => Promise.allSettled([...document.fonts].map((font) => font.load()));
      return MathJax.startup.defaultPageReady().then(loadFonts);
    },
  },
};

// Any print gives a slide to a page, so reveal's own mode for that is not needed.
if (location.search.includes("print-pdf")) history.replaceState(null, "", location.pathname);

Reveal.initialize({
  width: 1280,
  height: 720,
  margin: 0.01,
  maxScale: 4,
  center: false,
  display: "flex",
  hash: true,
  slideNumber: "c/t",
  transition: "none",
  scrollActivationWidth: null,
  plugins: [RevealNotes],
});

for (const figure of document.querySelectorAll("figure.explore")) figure.dataset.preventSwipe = "";
// A control lets go of the keys after the mouse has used it, on Escape, and for a clicker's keys.
const inFigure = () => document.activeElement.closest("figure") && document.activeElement;
document.addEventListener("click", ({ detail, target }) => {
  if (detail && !target.matches("select")) setTimeout(() => inFigure()?.blur());
});
document.addEventListener("pointerup", ({ target }) => target.matches?.("input") && target.blur());
document.addEventListener("change", ({ target }) => target.matches("select") && target.blur());
document.addEventListener("keydown", (event) => {
  const control = inFigure();
  const turn = { PageDown: "next", ArrowRight: "next", PageUp: "prev", ArrowLeft: "prev" }[event.key];
  if (!control || !(turn || event.key === "Escape")) return;
  event.preventDefault();
  event.stopPropagation();
  control.blur();
  if (turn) Reveal[turn]();
}, true);
