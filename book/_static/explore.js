// Plays back the frames that `explore` computed, with no kernel and no network.
(() => {
  const GAP = 65535;

  function unpack({ packed, low, step, columns }) {
    const bytes = Uint8Array.from(atob(packed), (c) => c.charCodeAt(0));
    const view = new DataView(bytes.buffer);
    const values = Array.from({ length: bytes.length / 2 }, (_, i) => {
      const level = view.getUint16(2 * i, true);
      return level === GAP ? null : low + level * step;
    });
    if (!columns) return values;
    return Array.from({ length: values.length / columns }, (_, row) =>
      values.slice(row * columns, (row + 1) * columns));
  }

  // Dictionaries are built anew for each frame, because plotly writes into them.
  function resolver(pool) {
    const arrays = new Map();
    return function resolve(value) {
      if (value === null || typeof value !== "object") return value;
      const item = pool[value.$];
      if (Array.isArray(item)) return item.map(resolve);
      if (!("packed" in item)) {
        return Object.fromEntries(Object.entries(item).map(([key, part]) => [key, resolve(part)]));
      }
      if (!arrays.has(value.$)) arrays.set(value.$, unpack(item));
      return arrays.get(value.$);
    };
  }

  function element(tag, parent, properties = {}) {
    return parent.appendChild(Object.assign(document.createElement(tag), properties));
  }

  function addControl(parent, control, id, changed) {
    const row = element("div", parent, { className: "explore-control" });
    element("label", row, { htmlFor: id, innerHTML: control.label });
    if (!control.slider) {
      const select = element("select", row, { id, onchange: changed });
      control.texts.forEach((text, i) => select.add(new Option(text, i)));
      select.value = control.start;
      return select;
    }
    const slider = element("input", row, { id, type: "range", min: 0, max: control.texts.length - 1 });
    const readout = element("span", row, { className: "explore-value" });
    const label = () => {
      readout.textContent = control.texts[slider.value];
      slider.setAttribute("aria-valuetext", readout.textContent);
    };
    slider.value = control.start;
    slider.oninput = () => { label(); changed(); };
    label();
    return slider;
  }

  function hasWebGL() {
    const context = document.createElement("canvas").getContext("webgl");
    context?.getExtension("WEBGL_lose_context")?.loseContext();
    return Boolean(context);
  }

  function start(figure, number) {
    const { controls, frames, pool } = JSON.parse(figure.querySelector("script").textContent);
    const resolve = resolver(pool);
    const still = figure.querySelector("img");
    const turns = frames[0].some((panel) => resolve(panel).layout.scene);
    if (turns && !hasWebGL()) {
      const textContent = "This is a still picture: your browser has 3-D drawing (WebGL) switched off.";
      still.after(element("p", figure, { className: "explore-note", textContent }));
      return;
    }
    const stage = element("div", figure, { className: "explore-stage" });
    const top = element("div", stage, { className: "explore-controls" });
    const row = element("div", stage, { className: "explore-panels" });
    const inputs = controls.map((control, i) => addControl(top, control, `explore-${number}-${i}`, draw));
    const panels = frames[0].map((first) => {
      const panel = element("div", row, { className: "explore-panel" });
      const title = element("div", panel, { className: "explore-title" });
      const frame = element("div", panel, { className: "explore-frame" });
      const plot = element("div", frame, { className: "explore-plot" });
      if (frame.classList.toggle("turns", "scene" in resolve(first).layout)) panel.append(turningControls(plot));
      title.setAttribute("aria-live", "polite");
      plot.setAttribute("role", "img");
      plot.setAttribute("aria-label", still.alt);
      return { title, frame, plot };
    });
    // The still stays, for printing.
    still.after(stage);
    figure.classList.add("live");

    function draw() {
      if (!stage.clientWidth) return;
      const index = controls.reduce((sum, c, i) => sum * c.texts.length + Number(inputs[i].value), 0);
      // A slide fixes a panel's height as well, and enlarges its lettering.
      const zoom = Number(getComputedStyle(row).getPropertyValue("--zoom"));
      frames[index].forEach((reference, i) => {
        const panel = panels[i];
        const width = panel.frame.clientWidth / (zoom || 1);
        const wanted = `${reference.$} ${width} ${zoom && row.clientHeight}`;
        if (panel.drawn === wanted) return;
        panel.drawn = wanted;
        const spec = resolve(reference);
        panel.title.innerHTML = spec.title;
        drawPanel(panel.plot, spec, width, panels.length, zoom && panel.frame.clientHeight / zoom);
      });
    }
    new ResizeObserver(() => requestAnimationFrame(draw)).observe(stage);
  }

  document.addEventListener("DOMContentLoaded", () => {
    if (window.Plotly) document.querySelectorAll("figure.explore").forEach(start);
  });
})();
