// Sharing a view: its link, the code that embeds its answer or one picture, and a picture's image.
(() => {
  const vaxboard = (window.vaxboard ??= {});
  const h = React.createElement;
  const byId = (id) => document.getElementById(id);
  const ICONS = {
    image: "M8 2v8m-3.5-3.5 3.5 3.5 3.5-3.5M2.5 13.5h11",
    embed: "m5.5 4-4 4 4 4m5-8 4 4-4 4",
  };

  const isOfFile = () => Boolean(vaxboard.view.get("file"));

  function offer(title, advice, text) {
    byId("share-title").textContent = title;
    byId("share-advice").textContent = advice;
    byId("share-caution").hidden = !isOfFile();
    byId("share-text").value = text;
    byId("share").showModal();
    byId("share-text").select();
    byId("share-text").scrollTop = 0;
  }

  // Says so on the button, and resolves to whether it worked. Plain HTTP has no clipboard.
  async function copy(text, button) {
    try {
      await navigator.clipboard.writeText(text);
    } catch {
      return false;
    }
    button.classList.add("copied");
    byId("said").textContent = "Copied.";
    setTimeout(() => {
      button.classList.remove("copied");
      byId("said").textContent = "";
    }, 2000);
    return true;
  }

  function offerEmbed(name, title, height) {
    const frame = document.createElement("iframe");
    frame.src = vaxboard.view.address({ embed: name });
    frame.title = `${title} (Vaxboard)`;
    frame.setAttribute("loading", "lazy");
    frame.setAttribute("style", `width: 100%; max-width: 760px; height: ${height}px; border: 0`);
    const what = name === "answer" ? "this answer" : `“${title}”`;
    offer("Embed", `Paste this into a web page to show ${what}, as it is set now.`, frame.outerHTML);
  }

  const actions = {
    async link(button) {
      const address = vaxboard.view.address();
      if (!(await copy(address, button)) || isOfFile()) offer("Link", "This address opens the view as it is set now.", address);
    },
    embed: () => offerEmbed("answer", document.querySelector(".question").textContent, 280),
    async text(button) {
      byId("share-text").select();
      if (!(await copy(byId("share-text").value, button))) document.execCommand("copy");
    },
  };

  addEventListener("click", ({ target }) => {
    const button = target.closest?.("[data-share]");
    if (button) actions[button.dataset.share](button);
    if (target === byId("share")) target.close(); // its backdrop
  });

  vaxboard.SharePicture = ({ name, title, source }) => {
    function tool(icon, label, act) {
      const onClick = ({ currentTarget }) => act(currentTarget.closest(".picture"));
      return h("button", { type: "button", className: icon, title: label, "aria-label": `${label}: ${title}`, onClick },
        h("svg", { viewBox: "0 0 16 16", "aria-hidden": true }, h("path", { d: ICONS[icon] })));
    }
    const save = (card) =>
      vaxboard.saveImage(card, name, source).catch(() => vaxboard.trouble("This browser could not make the image."));
    const embed = (card) => offerEmbed(name, title, Math.min(Math.max(Math.ceil(card.offsetHeight / 10) * 10 + 70, 460), 720));
    return h(React.Fragment, null,
      h("p", { className: "fine picture-source" }, source),
      h("div", { className: "picture-tools" }, tool("image", "Download image", save), tool("embed", "Embed", embed)));
  };
})();
