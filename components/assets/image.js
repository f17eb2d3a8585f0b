// A picture's card as a PNG. The browser lays a copy of the card out inside an SVG, with the page's
// own style sheets, so anything that a card can show is saved: always light, and at one width.
(() => {
  const vaxboard = (window.vaxboard ??= {});
  const WIDTH = 880; // wider than the style sheets' narrow layouts
  const PADDING = 28;
  const TALLEST = 2000;
  const SCALE = 2;

  const line = (className, textContent) => Object.assign(document.createElement("p"), { className, textContent });

  async function stillOf(card, source) {
    const still = card.cloneNode(true);
    const copies = still.querySelectorAll(".plot");
    for (const [index, plot] of card.querySelectorAll(".plot").entries()) {
      const height = plot.matches(".tall, .tallest") ? Math.max(plot.clientHeight, 440) : 380;
      copies[index].replaceChildren(await vaxboard.copyOfGraph(plot, WIDTH - 2 * PADDING, height));
      copies[index].style.setProperty("height", `${height}px`, "important");
    }
    for (const part of still.querySelectorAll(".control, button, details, .picture-tools, .picture-source, .on-screen")) part.remove();
    for (const note of still.querySelectorAll(".fine")) if (note.textContent === source) note.remove();

    const today = new Date().toLocaleDateString("en-GB", { dateStyle: "long" });
    still.prepend(line("subject", vaxboard.view.subject()));
    still.append(line("fine credit", source), line("fine", `Saved from Vaxboard (${location.host}) on ${today}.`));
    still.classList.add("still");
    still.style.padding = `${PADDING}px`;
    return still;
  }

  async function rendered(still) {
    const body = document.createElement("body");
    const style = body.appendChild(document.createElement("style"));
    const rules = [...document.styleSheets].filter((sheet) => !sheet.href || sheet.href.startsWith(location.origin)).flatMap((sheet) => [...sheet.cssRules]);
    style.textContent = `${rules.map((rule) => rule.cssText).join("\n")} body { background: none; }`;
    body.append(still);
    // XML has no room for the control characters that a user's file may hold.
    const content = new XMLSerializer().serializeToString(body).replace(/[^\P{Cc}\t\n]/gu, "").toWellFormed();
    const image = new Image();
    image.src = `data:image/svg+xml,${encodeURIComponent(
      `<svg xmlns="http://www.w3.org/2000/svg" width="${WIDTH}" height="${TALLEST}"><foreignObject width="100%" height="100%">${content}</foreignObject></svg>`,
    )}`;
    await image.decode();
    return image;
  }

  function painted(image, width, height) {
    const canvas = Object.assign(document.createElement("canvas"), { width, height });
    canvas.getContext("2d").drawImage(image, 0, 0, SCALE * WIDTH, SCALE * TALLEST);
    return canvas;
  }

  vaxboard.saveImage = async (card, name, source) => {
    const image = await rendered(await stillOf(card, source));
    // Only the card is opaque, so a strip down the edge tells how tall it came out.
    const edge = painted(image, 1, SCALE * TALLEST).getContext("2d").getImageData(0, 0, 1, SCALE * TALLEST).data;
    const height = Math.floor(edge.findLastIndex((value, index) => index % 4 === 3 && value === 255) / 4) + 1;
    const blob = await new Promise((resolve) => painted(image, SCALE * WIDTH, height).toBlob(resolve));
    vaxboard.save(blob, `vaxboard-${name}.png`);
  };
})();
