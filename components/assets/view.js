// A view is its URL. Controls and links change the query string; this asks the server for the
// view that goes with it, one request at a time, so that a moving slider never builds a queue.
(() => {
  const vaxboard = (window.vaxboard ??= {});
  const body = document.body;
  const POLL_MS = 60_000;

  const listeners = new Set();
  let query = new URLSearchParams(location.search);
  let revision = 0; // counts changes to the query and the visitor's file
  let asked = null; // the request in flight
  let serial = 0;
  let dataVersion = null;
  let urlTimer;

  function ask(done = 0) {
    asked = { revision, done };
    body.dataset.state = "waiting";
    const file = vaxboard.file.forRequest(query.get("tab"));
    const data = { page: body.dataset.page, query: query.toString(), done, serial: ++serial, ...file };
    dash_clientside.set_props("request", { data });
  }

  function tellListeners() {
    for (const listener of listeners) listener();
  }

  function changed() {
    revision += 1;
    tellListeners();
    // A step of a long job is not worth waiting for: Dash drops its reply.
    if (serial && (!asked || asked.done)) ask();
  }

  function writeUrl(method) {
    clearTimeout(urlTimer);
    const string = query.toString().replaceAll("%2C", ",");
    history[method](null, "", location.pathname + (string && `?${string}`));
  }

  function apply(changes) {
    for (const [name, value] of Object.entries(changes)) {
      if (value === null || value === "") query.delete(name);
      else query.set(name, value);
    }
  }

  vaxboard.view = {
    get: (name) => query.get(name),
    changed,

    subscribe(listener) {
      listeners.add(listener);
      return () => listeners.delete(listener);
    },

    // A `step` is one that the Back button should undo.
    set(changes, step = false) {
      if (step) writeUrl("replaceState");
      apply(changes);
      if (step) writeUrl("pushState");
      else {
        // Browsers limit how often the address may change, and a slider would pass the limit.
        clearTimeout(urlTimer);
        urlTimer = setTimeout(writeUrl, 150, "replaceState");
      }
      changed();
    },

    failed() {
      asked = null;
      body.dataset.state = "failed";
    },
  };

  function receive(reply) {
    if (reply.serial !== serial || !asked) return;
    const current = asked.revision === revision;
    asked = null;
    dataVersion = reply.version;
    document.getElementById("answer").textContent = reply.answer;
    if (!current) return ask();

    const changes = reply.own && vaxboard.file.accept(reply.own);
    if (changes) return vaxboard.view.set(changes);
    apply(reply.changes);
    writeUrl("replaceState");
    tellListeners();
    if (reply.done) ask(reply.done);
    else body.dataset.state = "ready";
  }

  (window.dash_clientside ??= {}).vaxboard = {
    // Dash must finish with this reply before it is handed the next request.
    receive: (reply) => void setTimeout(receive, 0, reply),
    mapClicked(click) {
      const district = click?.points[0].customdata;
      if (district !== undefined) vaxboard.view.set({ district: String(district), page: null }, true);
    },
  };

  vaxboard.Start = () => {
    React.useEffect(() => void setTimeout(ask), []);
    return null;
  };

  addEventListener("click", (event) => {
    const link = event.target.closest?.("a[data-set]");
    if (!link || event.ctrlKey || event.metaKey || event.shiftKey) return;
    event.preventDefault();
    vaxboard.view.set(JSON.parse(link.dataset.set), true);
    // What a table's row changes is further up the page.
    if (link.closest("tbody")) {
      (document.getElementById("map") ?? document.getElementById("answer")).scrollIntoView({ block: "center" });
    }
  });

  addEventListener("popstate", () => {
    clearTimeout(urlTimer);
    query = new URLSearchParams(location.search);
    changed();
  });

  async function lookForNewData() {
    if (document.hidden || asked || !dataVersion) return;
    const response = await fetch(`version?page=${body.dataset.page}`).catch(() => null);
    if (response?.ok && (await response.text()) !== dataVersion) changed();
  }
  setInterval(lookForNewData, POLL_MS);
  document.addEventListener("visibilitychange", lookForNewData);
})();
