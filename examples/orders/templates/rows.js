// Indexes need only be distinct and in order: the binder closes the gaps that removed rows leave.
const rows = document.getElementById("rows");
const template = document.getElementById("new-row");
const first = Number(template.dataset.index);
let last = first;

document.getElementById("add").addEventListener("click", () => {
  last += 1;
  const html = template.innerHTML
    .replaceAll(`items[${first}]`, `items[${last}]`)
    .replaceAll(`items-${first}-`, `items-${last}-`);
  rows.insertAdjacentHTML("beforeend", html);
  rows.lastElementChild.querySelector("input").focus();
});

rows.addEventListener("click", (event) => event.target.closest(".remove")?.closest(".row").remove());
