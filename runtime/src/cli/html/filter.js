// Shows the rows that have each word of the filter, in their own text or in their group's heading.
const MOST_LINES = 500;
const [filter, matches] = ["filter", "matches"].map(id => document.getElementById(id));
let groups;

function index(group) {
  const entry = element => ({ element, text: element.textContent.toLowerCase() });
  const rest = group.querySelector(".rest");
  const lines = rest ? rest.lastElementChild.textContent.trimEnd().split("\n") : [];
  const rows = [...group.querySelectorAll(".row")].map(entry);
  return { group, wasOpen: group.open, heading: entry(group.firstElementChild).text, rows, rest, lines, lower: lines.map(line => line.toLowerCase()) };
}

function apply() {
  groups ??= [...document.querySelectorAll(".group")].map(index);
  const words = filter.value.toLowerCase().split(/\s+/).filter(Boolean);
  let total = 0;
  for (const { group, wasOpen, heading, rows, rest, lines, lower } of groups) {
    const wanted = words.filter(word => !heading.includes(word));
    const has = text => wanted.every(word => text.includes(word));
    const found = lines.filter((_, at) => has(lower[at]));
    const count = found.length + rows.filter(row => !(row.element.hidden = !has(row.text))).length;
    if (rest) {
      const shown = wanted.length ? found.slice(0, MOST_LINES) : found;
      rest.firstElementChild.textContent = `${found.length} more` + (shown.length < found.length ? `, of which the first ${MOST_LINES}` : "");
      rest.open = wanted.length > 0;
      rest.lastElementChild.textContent = shown.join("\n");
      rest.hidden = !found.length;
    }
    group.hidden = !count;
    group.open = words.length ? count > 0 : wasOpen;
    total += group.classList.contains("elements") ? 0 : count;
  }
  matches.value = words.length ? `${total} found` : "";
}

filter.addEventListener("input", apply);
document.getElementById("tools").hidden = !document.querySelector(".group");
