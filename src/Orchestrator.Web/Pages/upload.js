// Sends the upload form without leaving the page, so that its files stay chosen while their columns are previewed and corrected.

const form = document.querySelector("form.upload");
let latest = 0;

function showReading(...nodes) {
  const reading = document.getElementById("reading");
  const focused = [...reading.querySelectorAll("select")].indexOf(document.activeElement);
  reading.replaceChildren(...nodes);
  reading.querySelectorAll("select")[focused]?.focus();
}

function ready() {
  form.ariaBusy = "false";
  form.querySelector(".main").disabled = false;
}

function save(blob, disposition) {
  const name = decodeURIComponent(disposition.match(/filename\*=UTF-8''([^;]+)/)[1]);
  const link = Object.assign(document.createElement("a"), { href: URL.createObjectURL(blob), download: name });
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}

async function send(action) {
  // Only the answer to the latest question is shown, and a download asks none.
  const turn = action === "fleet" ? latest : ++latest;
  const body = new FormData(form);
  body.set("do", action);
  form.ariaBusy = "true";
  form.querySelector(".main").disabled = action === "solve";
  let trouble = "The files could not be sent. If one has changed since it was chosen, choose it again.";
  try {
    const answer = await fetch(`${location.origin}/`, { method: "POST", body });
    if (answer.redirected) {
      // The button stays off until the page is left, or a second click would start a second job.
      latest++;
      return location.assign(answer.url);
    }
    if (answer.headers.has("Content-Disposition")) return save(await answer.blob(), answer.headers.get("Content-Disposition"));
    const text = await answer.text();
    if (turn !== latest) return;
    const page = new DOMParser().parseFromString(text, "text/html");
    if (page.getElementById("reading")) {
      form.querySelector("details").open ||= page.querySelector("details").open;
      return showReading(...page.getElementById("reading").childNodes);
    }
    trouble = JSON.parse(text).detail ?? trouble;
  } catch {
    // The trouble is shown below.
  } finally {
    if (turn === latest) ready();
  }

  // The columns stay, with what was chosen for them.
  const reading = document.getElementById("reading");
  reading.querySelector(".verdict")?.remove();
  reading.prepend(add(reading, "p", { class: "verdict bad", role: "alert" }, trouble));
}

if (form) window.addEventListener("pageshow", ready);

form?.addEventListener("submit", event => {
  event.preventDefault();
  send(event.submitter?.value || "solve");
});

form?.addEventListener("change", ({ target }) => {
  const { files } = form.elements;

  // The server cuts off an upload that is too large, and a browser then shows no answer at all.
  const bytes = [...files.files, ...form.elements.with.files].reduce((sum, file) => sum + file.size, 0);
  files.setCustomValidity(bytes > Number(files.dataset.most) ? files.dataset.tooLarge : "");
  if (files.validity.customError) return files.reportValidity();
  if (target.type !== "file" && !target.closest("#reading, details")) return;
  if ([...files.files].some(file => /\.(csv|tsv|xlsx|zip)$/i.test(file.name)) || (files.files.length > 0 && form.elements.with.files.length > 0)) {
    send("preview");
  } else if (target === files) {
    latest++;
    ready();
    showReading();
  }
});
