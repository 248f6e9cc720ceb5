import { existsSync, readFileSync } from "node:fs";
import { delimiter, join } from "node:path";
import { pathToFileURL } from "node:url";

/** Skip the test unless there is one. */
export const chromiumPath = (process.env.PATH ?? "")
  .split(delimiter)
  .flatMap((folder) => ["chromium", "chromium-browser"].map((name) => join(folder, name)))
  .find(existsSync);

/** Opens a page from its file. `problems` gathers console errors, dialogs, and requests for anything but the page. */
export async function openPage(file: string) {
  const { chromium } = await import("playwright-core");
  const browser = await chromium.launch({ executablePath: chromiumPath, args: ["--disable-gpu", "--disable-quic"] });
  const page = await browser.newPage({ viewport: { width: 1200, height: 900 } });
  const url = pathToFileURL(file).href;
  const problems: string[] = [];
  page.on("console", (message) => problems.push(`console: ${message.text()}`));
  page.on("pageerror", (error) => problems.push(`error: ${error.message}`));
  page.on("dialog", (dialog) => problems.push(`dialog: ${dialog.message()}`) && dialog.dismiss());
  page.on("request", (request) => request.url() !== url && problems.push(`request: ${request.url()}`));
  await page.goto(url);
  return {
    page,
    problems,
    close: () => browser.close(),
    /** Presses a save button, and returns the file's text. */
    async save(name: string) {
      const [download] = await Promise.all([page.waitForEvent("download"), page.click(`button[data-file="${name}"]`)]);
      return readFileSync(await download.path(), "utf8");
    },
    /** The charts that would not open as SVG files, and any text that runs off its chart. */
    flaws: () =>
      page.$$eval("figure svg", (charts) =>
        charts.flatMap((svg) => {
          const parsed = new DOMParser().parseFromString(new XMLSerializer().serializeToString(svg), "image/svg+xml");
          const frame = svg.getBoundingClientRect();
          const clipped = [...svg.querySelectorAll("text")].filter((text) => {
            const { left, right, top, bottom } = text.getBoundingClientRect();
            return left < frame.left - 2 || right > frame.right + 2 || top < frame.top - 2 || bottom > frame.bottom + 2;
          });
          const flaws = [
            ...(parsed.querySelector("parsererror") ? ["not XML"] : []),
            ...clipped.map((text) => text.textContent),
          ];
          return flaws.map((flaw) => `${svg.getAttribute("aria-label")}: ${flaw}`);
        }),
      ),
  };
}
