// Predictions, and the boxes that check an exercise as `shiplib.course.check` does.
(() => {
  function startPrediction(question) {
    const answer = document.getElementById(question.dataset.answer);
    const chosen = Object.assign(document.createElement("p"), { className: "chosen" });
    answer.querySelector("summary").after(chosen);
    const choices = [...question.querySelectorAll("input")];
    const status = question.querySelector("[role=status]");
    // Arrow keys choose as they move, so choosing must not be what reveals the answer.
    question.querySelector("button").onclick = () => {
      const place = choices.findIndex((choice) => choice.checked);
      status.textContent = place < 0 ? "Choose one first." : "Now read on. The answer is unfolded below.";
      if (place < 0) return;
      const right = place === Number(question.dataset.right);
      chosen.textContent = right ? "You were right." : `You chose: ${choices[place].parentNode.textContent.trim()}.`;
      answer.open = true;
    };
  }

  // The numbers that the text may mean: in 6,990 the comma may part thousands or decimals.
  function readings(text, units) {
    const [, digits, unit] = text.trim().replace(/[−–]/g, "-").match(/^((?:[\d\s.,+-]|e(?=[\d+-]))*)(.*)$/is);
    const plain = (name) => name.toLowerCase().replace(/\s/g, "");
    const factor = unit ? Object.entries(units).find(([name]) => plain(name) === plain(unit))?.[1] : 1;
    const bare = digits.trim().replace(/(?<=\d)\s(?=\d{3}\b)/g, "");
    const grouped = /^[+-]?[1-9]\d{0,2}(,\d{3})+(\.\d+)?$/.test(bare);
    const forms = [...(grouped ? [bare.replaceAll(",", "")] : []), bare.replace(",", ".")];
    return forms.filter((form) => /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i.test(form))
      .map((form) => form * factor).filter(isFinite);
  }

  function judge(text, { right, relative, unit, units, hints }) {
    const near = (value, target) => Math.abs(value - target) <= relative * Math.abs(target);
    const values = readings(text, units);
    const given = values.find((value) => near(value, right)) ?? values[0];
    if (given === undefined) return ["", `Give one number${unit && `, in ${unit}`}, such as 12.5.`];
    const amount = `${Number(given.toPrecision(4))} ${unit}`.trim();
    if (near(given, right)) return ["right", `Correct: ${amount}.`];
    const hint = hints.find(([wrong]) => near(given, wrong))?.[1];
    return ["wrong", `${amount} is not it. ${hint ?? `It is too ${given > right ? "high" : "low"}.`}`];
  }

  function startBox(form) {
    const key = JSON.parse(form.querySelector("script").textContent);
    const tell = (outcome, message) => {
      form.className = `check ${outcome}`;
      form.querySelector("[role=status]").textContent = message;
    };
    form.oninput = () => tell("", "");
    form.onsubmit = (event) => {
      event.preventDefault();
      tell(...judge(form.querySelector("input").value, key));
    };
  }

  document.addEventListener("DOMContentLoaded", () => {
    document.querySelectorAll("div.predict").forEach(startPrediction);
    document.querySelectorAll("form.check").forEach(startBox);
  });
})();
