// What holds still through a redraw: the control in use, the keyboard's focus, and the answer.
(() => {
  const vaxboard = (window.vaxboard ??= {});
  const answer = document.getElementById("answer");
  const place = answer.parentElement;
  const FOCUSABLE = "a[href], button, input, select, summary, [tabindex]";

  let inUse = null; // the input that was last touched
  let held = false;

  // Once the headline has scrolled away, it is pinned to the screen for as long as the control is there.
  function pinAnswer() {
    const control = inUse?.isConnected && inUse.getBoundingClientRect();
    const home = place.getBoundingClientRect();
    const pin = Boolean(control) && home.top < 0 && control.bottom > 0 && control.top < innerHeight;
    if (pin && !answer.classList.contains("pinned")) place.style.height = `${home.height}px`;
    if (!pin) place.style.height = "";
    answer.classList.toggle("pinned", pin);
    if (!pin) return;
    answer.style.setProperty("--left", `${home.left}px`);
    answer.style.setProperty("--width", `${home.width}px`);
    answer.classList.toggle("low", control.left < home.right && control.top < answer.offsetHeight + 40);
  }

  function use({ target }) {
    inUse = target.closest?.(".control") ? target : null;
    pinAnswer();
  }

  addEventListener("input", use);
  addEventListener("focusin", use);
  addEventListener("scroll", pinAnswer, { passive: true });
  addEventListener("resize", pinAnswer);
  addEventListener("pointerdown", (event) => {
    held = true;
    // A finger may come down on a link that the pinned answer's leaving would move.
    if (event.target.matches?.(".control input")) use(event);
  });
  for (const type of ["pointerup", "pointercancel"]) {
    addEventListener(type, () => {
      held = false;
      place.style.marginBottom = "";
    });
  }

  function keepInPlace(element, top) {
    const drift = () => element.getBoundingClientRect().top - top;
    const sidebar = element.closest("#controls");
    if (sidebar && drift()) sidebar.scrollTop += drift();
    if (drift() && !(sidebar && getComputedStyle(sidebar).position === "sticky")) scrollBy(0, Math.round(drift()));
    // At the top of the page there is nothing to scroll back, so the gap stays until the finger lifts.
    if (held && drift() < -1) place.style.marginBottom = `${parseFloat(getComputedStyle(place).marginBottom) - drift()}px`;
  }

  // The element that has the focus, and a way to find its successor should it be replaced.
  function focusNow() {
    const element = document.activeElement;
    const region = element.closest("#summary, #controls, #tabs, #detail");
    if (!region) return null;
    const all = () => [...region.querySelectorAll(FOCUSABLE)].filter((each) => each.getClientRects().length);
    const nameOf = (each) => each.id || each.getAttribute("aria-label") || each.textContent || `${each.name}=${each.value}`;
    const name = nameOf(element);
    const index = [...region.querySelectorAll(FOCUSABLE)].indexOf(element);
    function restore() {
      if (document.activeElement !== document.body) return;
      const now = [...region.querySelectorAll(FOCUSABLE)];
      const distance = (each) => Math.abs(now.indexOf(each) - index);
      const nearest = all().sort((one, other) => distance(one) - distance(other));
      (nearest.find((each) => nameOf(each) === name) ?? nearest[0] ?? answer).focus({ preventScroll: true });
    }
    return restore;
  }

  // Call this before a redraw, and what it returns straight after.
  vaxboard.steady = () => {
    const restoreFocus = focusNow();
    const element = inUse?.isConnected ? inUse : null;
    const top = element?.getBoundingClientRect().top;
    return () => {
      if (element?.isConnected && top > -element.offsetHeight && top < innerHeight) keepInPlace(element, top);
      restoreFocus?.();
      pinAnswer();
    };
  };
})();
