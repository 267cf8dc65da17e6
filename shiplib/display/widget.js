// The front end of a live panel. widgets.py puts panel.js before it.
async function loadPlotly(model) {
  const library = await model.widget_manager.get_model(model.get("library"));
  // Hide any AMD loader, or plotly would register with it instead of the window.
  new Function("define", library.get("value")).call(window);
}

// Lets Python find out whether its messages still arrive.
function greet(model) {
  const tell = (name, value) => { model.set(name, value); model.save_changes(); };
  model.on("change:echo", () => tell("heard", model.get("echo")));
  tell("hello", String(Math.random()));
}

async function render({ model, el }) {
  greet(model);
  await (window.shiplibPlotly ??= loadPlotly(model));
  const title = el.appendChild(document.createElement("div"));
  const plot = el.appendChild(document.createElement("div"));
  if (JSON.parse(model.get("spec")).layout.scene) el.appendChild(turningControls(plot));
  el.style.overflow = "hidden";
  title.style.cssText = "font-weight: 600; color: var(--jp-ui-font-color1)";
  plot.setAttribute("role", "img");
  plot.setAttribute("aria-label", model.get("alt"));

  let drawn = "";
  function draw() {
    const wanted = el.clientWidth + model.get("spec");
    if (!el.clientWidth || wanted === drawn) return;
    drawn = wanted;
    const spec = JSON.parse(model.get("spec"));
    title.innerHTML = spec.title;
    drawPanel(plot, spec, el.clientWidth, model.get("count"));
  }
  const watcher = new ResizeObserver(() => requestAnimationFrame(draw));
  watcher.observe(el);
  model.on("change:spec", draw);
  return () => watcher.disconnect();
}

export default { render };
