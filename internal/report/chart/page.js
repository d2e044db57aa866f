for (const figure of document.querySelectorAll("figure")) {
  figure.querySelector("button").addEventListener("click", () => {
    const svg = new XMLSerializer().serializeToString(figure.querySelector("svg"));
    const words = figure.querySelector("figcaption span").textContent.toLowerCase().match(/[\p{L}\p{N}]+/gu);
    const link = document.createElement("a");
    link.download = (words ?? ["chart"]).join("-").slice(0, 100) + ".svg";
    link.href = URL.createObjectURL(new Blob([svg], { type: "image/svg+xml" }));
    link.click();
  });
}
