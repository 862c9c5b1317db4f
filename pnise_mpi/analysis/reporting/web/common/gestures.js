// Dragging, pinching, scrolling, tapping and hovering, for the chart and the map alike.

const TAP_PIXELS = { mouse: 5, pen: 10, touch: 14 }; // A press that strays less is a tap.
const NUDGE_PIXELS = 10; // After a key, the mouse must move this far to be followed again.

// `handlers` has tap(x, y), hover(x, y) and leave(), and may have pan(right, down) and
// zoom(factor, x, y), all in CSS pixels from the element's corner. If zoom returns false, the page
// scrolls instead.
function onGestures(target, { tap, hover, leave, pan = () => {}, zoom = () => false }) {
  const pointers = new Map();
  let isTap = false;
  let mouseAt = null;
  let isResting = false;
  const gap = ([x1, y1], [x2, y2]) => Math.hypot(x2 - x1, y2 - y1);

  function placeOf(event) {
    const box = target.getBoundingClientRect();
    return [event.clientX - box.left, event.clientY - box.top];
  }

  function grip() {
    const [[x1, y1], [x2, y2] = [x1, y1]] = pointers.values();
    return { x: (x1 + x2) / 2, y: (y1 + y2) / 2, spread: Math.hypot(x2 - x1, y2 - y1) };
  }

  function follow(place) {
    if (isResting && mouseAt && gap(place, mouseAt) < NUDGE_PIXELS) return;
    [mouseAt, isResting] = [place, false];
    hover(...place);
  }

  addEventListener("keydown", () => (isResting = true));
  target.onpointerdown = (event) => {
    if (event.button) return;
    isTap = !pointers.size;
    pointers.set(event.pointerId, placeOf(event));
    target.setPointerCapture(event.pointerId);
  };
  target.onpointermove = (event) => {
    const place = placeOf(event);
    if (!pointers.has(event.pointerId)) return follow(place);
    isTap &&= gap(place, pointers.get(event.pointerId)) < (TAP_PIXELS[event.pointerType] ?? 5);
    if (isTap) return;
    const before = grip();
    pointers.set(event.pointerId, place);
    const now = grip();
    leave();
    pan(now.x - before.x, now.y - before.y);
    if (before.spread && now.spread) zoom(now.spread / before.spread, now.x, now.y);
  };
  target.onpointerup = (event) => {
    const pressedAt = pointers.get(event.pointerId);
    if (pointers.delete(event.pointerId) && isTap) tap(...pressedAt);
  };
  target.onpointercancel = (event) => pointers.delete(event.pointerId);
  target.onpointerleave = (event) => event.pointerType === "touch" || leave();
  target.addEventListener(
    "wheel",
    (event) => {
      // A touchpad reports a pinch as a wheel with Ctrl held.
      const pixelsPerDoubling = event.deltaMode ? 9 : event.ctrlKey ? 70 : 280;
      const zoomed = zoom(2 ** (-event.deltaY / pixelsPerDoubling), ...placeOf(event));
      if (zoomed !== false) event.preventDefault();
    },
    { passive: false },
  );
}
