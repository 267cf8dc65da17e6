// plotly resamples a surface onto a far finer grid, which is slow. It draws a mesh as it stands.
function asMesh({ x, y, z, surfacecolor, ...look }) {
  const columns = x[0].length;
  const mesh = { ...look, type: "mesh3d", x: x.flat(), y: y.flat(), z: z.flat(), i: [], j: [], k: [] };
  const known = (corner) => [mesh.x, mesh.y, mesh.z].every((axis) => axis[corner] !== null);
  for (let at = 0; at < mesh.x.length - columns; at++) {
    if ((at + 1) % columns === 0) continue;
    for (const corners of [[at, at + 1, at + columns], [at + 1, at + columns + 1, at + columns]]) {
      if (corners.every(known)) corners.forEach((corner, n) => mesh["ijk"[n]].push(corner));
    }
  }
  // A plain mesh has a scale too, of one colour, or it would keep that of the last frame's mesh.
  return { cmin: 0, cmax: 1, ...mesh, intensity: surfacecolor?.flat() ?? mesh.x.map(() => 0) };
}

// A scene leaves the wheel and the finger to the page. The mouse and these buttons turn it.
function turningControls(node) {
  for (const kind of ["wheel", "touchstart", "touchmove", "touchend"]) {
    node.addEventListener(kind, (event) => event.stopPropagation(), { capture: true, passive: true });
  }
  const row = Object.assign(document.createElement("div"), { className: "explore-turning" });
  for (const [textContent, step] of [["Turn left", 0.5], ["Turn right", -0.5], ["Reset view", 0]]) {
    const onclick = () => {
      node.view = { angle: step && (node.view?.angle ?? 0) + step, revision: Math.random() };
      node.redraw();
    };
    row.append(Object.assign(document.createElement("button"), { textContent, onclick }), " ");
  }
  if (matchMedia("(pointer: fine)").matches) row.append("or drag with the mouse.");
  return row;
}

function turned({ scene }, { angle, revision }) {
  const { x, y, z } = scene.camera.eye, [cos, sin] = [Math.cos(angle), Math.sin(angle)];
  const eye = { x: x * cos - y * sin, y: x * sin + y * cos, z };
  return { scene: { ...scene, camera: { ...scene.camera, eye } }, uirevision: revision };
}

// Draws one panel of `explore` with plotly, on the website and in JupyterLab alike.
function drawPanel(node, spec, width, panelCount, fixedHeight) {
  node.redraw = () => drawPanel(node, spec, width, panelCount, fixedHeight);
  const entries = spec.data.filter((trace) => trace.showlegend);
  const longest = Math.max(0, ...entries.map((trace) => trace.name.replace(/<.*?>/g, "").length));
  const perRow = Math.max(1, Math.floor((width - 70) / (7 * longest + 50)));
  const extras = 55 + spec.layout.margin.t + 22 * Math.ceil(entries.length / perRow);
  let height = panelCount > 1 && !spec.layout.scene ? 200 : 280;
  if (spec.aspect !== null) height = Math.min(Math.max((width - 90) * spec.aspect, 110), 340);
  const options = { displayModeBar: false, scrollZoom: false, typesetMath: false };
  height = fixedHeight || height + extras;
  // A scene fills its frame's height, so on a narrow screen its ends would be cut off.
  if (spec.layout.scene) height = Math.min(height, Math.round(0.56 * width));
  const data = spec.layout.scene ? spec.data.map(asMesh) : spec.data;
  const layout = structuredClone({ ...spec.layout, ...(node.view && turned(spec.layout, node.view)) });
  return Plotly.react(node, data, { ...layout, width, height }, options);
}
