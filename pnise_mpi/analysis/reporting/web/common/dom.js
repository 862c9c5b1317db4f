// Making and filling elements. Names come from users' files, so they only ever enter as text.

const byId = (id) => document.getElementById(id);

function element(tag, properties = {}, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

function shape(tag, attributes = {}, ...children) {
  const made = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, value);
  made.append(...children);
  return made;
}

// An element with nothing to say is hidden.
function say(id, text) {
  Object.assign(byId(id), { textContent: text, hidden: !text });
}

function onKeys(target, actions) {
  target.addEventListener("keydown", (event) => {
    const modified = event.ctrlKey || event.metaKey || event.altKey;
    if (modified || !Object.hasOwn(actions, event.key)) return;
    event.preventDefault();
    actions[event.key]();
  });
}

// A click hands the focus on to what the button zooms, so that its keys still work.
function onZoomButtons(target, actions) {
  for (const [id, action] of Object.entries(actions)) {
    byId(id).onclick = (event) => {
      action();
      if (event.detail) target.focus({ preventScroll: true });
    };
  }
}

// Calls that come within one frame are answered once.
function oncePerFrame(action) {
  let frame = 0;
  return () => {
    frame ||= requestAnimationFrame(() => {
      frame = 0;
      action();
    });
  };
}

function saveFile(name, text, type) {
  const href = URL.createObjectURL(new Blob([text], { type }));
  element("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 10000);
}
