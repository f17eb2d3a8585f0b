// When the server is busy or out of reach, say so and try again.
(() => {
  const vaxboard = (window.vaxboard ??= {});
  const plainFetch = window.fetch.bind(window);
  const PASSING = [502, 503, 504];

  vaxboard.trouble = (message) => {
    const banner = document.getElementById("trouble");
    banner.hidden = !message;
    banner.textContent = message;
  };

  // Resolves to the response, or to null once it has shown why there is none.
  vaxboard.patientFetch = async (url, options) => {
    for (let tries = 0; ; tries += 1) {
      const response = await plainFetch(url, options).catch(() => null);
      if (response && !PASSING.includes(response.status)) {
        vaxboard.trouble(response.ok ? "" : await response.text());
        return response.ok ? response : null;
      }
      vaxboard.trouble(`${response ? "The server is busy" : "The server cannot be reached"}. Trying again…`);
      const seconds = Number(response?.headers.get("Retry-After")) || 1;
      // The random part keeps a crowd from coming back all at once.
      const wait = Math.min(seconds * 1.5 ** tries, 20) * (1 + Math.random() / 2);
      await new Promise((resolve) => setTimeout(resolve, wait * 1000));
    }
  };

  const openers = new Map(Object.entries(JSON.parse(document.getElementById("openers").textContent)));

  // Dash has no hooks for these: the page holds the answers to its first requests, and its callback
  // requests are routed through the above.
  window.fetch = async (url, options) => {
    const opener = openers.get(String(url).split("/").pop());
    if (opener) return new Response(opener, { headers: { "Content-Type": "application/json" } });
    if (!String(url).includes("_dash-update-component")) return plainFetch(url, options);
    const response = await vaxboard.patientFetch(url, options);
    if (!response) vaxboard.view.failed();
    return response ?? new Response(null, { status: 204 });
  };
})();
