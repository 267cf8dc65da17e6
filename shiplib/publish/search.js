// Searches the PAGES that search.py lists. A word counts most in a title, and then in a heading.
document.addEventListener("DOMContentLoaded", () => {
  const query = new URLSearchParams(location.search).get("q") ?? "";
  const plain = (text) => text.normalize("NFD").replace(/\p{M}/gu, "").toLowerCase();
  const words = plain(query).match(/[\p{L}\p{N}_]+(?:[.,]\d+)*/gu)?.map((w) => w.replace(/(?<=\w{3})s$/, ""));
  if (!words) return;
  const patterns = words.map((word) => new RegExp(`(?<![\\p{L}\\p{N}])${word.replaceAll(".", "\\.")}`, "gu"));
  const counts = (text) => patterns.map((pattern) => plain(text).match(pattern)?.length ?? 0);
  const worth = (text) => counts(text).reduce((sum, count) => sum + Math.log1p(count), 0);
  const add = (parent, tag, properties) => parent.appendChild(Object.assign(document.createElement(tag), properties));

  function hit({ page, weight, sections }) {
    const whole = sections.map(([, heading, text]) => `${heading} ${text}`).join(" ");
    if (counts(whole).includes(0)) return [];
    const scores = sections.map(([, heading, text]) => 3 * worth(heading) + worth(text));
    const best = Math.max(...scores), title = sections[0][1];
    const score = weight * (worth(whole) + best + 3 * worth(title));
    return [{ page, title, score, section: sections[scores.indexOf(best)] }];
  }

  function excerpt(paragraph, text) {
    const places = patterns.map((pattern) => plain(text).search(pattern)).filter((place) => place >= 0);
    const start = places.length ? text.lastIndexOf(" ", Math.min(...places) - 70) + 1 : 0;
    const parts = text.slice(start).split(" ").slice(0, 36);
    paragraph.append(start ? "… " : "");
    for (const part of parts) add(paragraph, worth(part) ? "mark" : "span", { textContent: part }).after(" ");
    paragraph.append("…");
  }

  for (const input of document.querySelectorAll("input[name=q]")) input.value = query;
  const hits = PAGES.flatMap(hit).sort((a, b) => b.score - a.score);
  const results = document.getElementById("search-results");
  const count = hits.length === 1 ? "One page has" : `${hits.length || "No"} pages have`;
  add(results, "p", { textContent: `${count} all of these words.` });
  const list = add(results, "ul", { className: "search" });
  for (const { page, title, section: [anchor, heading, text] } of hits) {
    const item = add(list, "li");
    add(item, "a", { href: `${page}#${anchor}`, textContent: heading === title ? title : `${title}: ${heading}` });
    excerpt(add(item, "p"), text);
  }
});
