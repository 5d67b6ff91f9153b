// Keeps the list of jobs, or a running job, up to date.

function localTimes(root) {
  for (const time of root.querySelectorAll("time")) {
    time.textContent = new Date(time.dateTime).toLocaleString([], { dateStyle: "medium", timeStyle: "short" });
  }
}

// Changes only what differs, so that an update takes away neither the focus nor a click.
function patch(old, next) {
  if (old.isEqualNode(next)) return;
  if (old.nodeType !== Node.ELEMENT_NODE || old.nodeName !== next.nodeName) return old.replaceWith(next);
  for (const name of old.getAttributeNames()) if (!next.hasAttribute(name)) old.removeAttribute(name);
  for (const { name, value } of next.attributes) old.setAttribute(name, value);
  const [before, after] = [[...old.childNodes], [...next.childNodes]];
  before.forEach((child, index) => index < after.length ? patch(child, after[index]) : child.remove());
  old.append(...after.slice(before.length));
}

async function follow(live) {
  while (live?.dataset.address) {
    await new Promise(resolve => setTimeout(resolve, 700));
    if (document.hidden) continue;
    const page = await fetch(location.origin + live.dataset.address).then(answer => answer.text()).catch(() => "");
    const next = new DOMParser().parseFromString(page, "text/html").getElementById("live");
    document.getElementById("lost").hidden = next !== null;
    if (next) {
      localTimes(next);
      patch(live, next);
      if (!live.dataset.address) {
        enliven();
        addStreets();
      }
    }
  }
}

localTimes(document);
follow(document.getElementById("live"));
