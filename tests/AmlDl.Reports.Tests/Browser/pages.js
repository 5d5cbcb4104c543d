// Writes reports with the real command, and opens them in headless Chromium.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { after } from "node:test";
import { fileURLToPath, pathToFileURL } from "node:url";
import { chromium } from "playwright-core";

const { AMLDL: command, CHROMIUM: executablePath } = process.env;
assert.ok(command && executablePath, "Set AMLDL and CHROMIUM, as .ci/browser does.");

const scratch = mkdtempSync(join(tmpdir(), "amldl-browser-"));
const browser = await chromium.launch({ executablePath, args: ["--disable-gpu", "--disable-quic"] });
after(async () => {
    await browser.close();
    rmSync(scratch, { recursive: true });
});

export const example = (name) => fileURLToPath(new URL(`../../../programs/${name}`, import.meta.url));

/** Runs the command in the scratch folder. */
export const amldl = (...words) => execFileSync(command, [...words, "--quiet"], { cwd: scratch, encoding: "utf8" });

export function write(name, content) {
    writeFileSync(join(scratch, name), content);
    return name;
}

let pageCount = 0;

/** Writes a report, and gives its address. */
export function report(...words) {
    const path = join(scratch, `page-${pageCount++}.html`);
    amldl("report", ...words, "-o", path);
    return pathToFileURL(path).href;
}

/** Lets `use` work on a page, and fails if the page meanwhile had an error, broke its policy or asked for anything. */
export async function visit(address, use, options = {}) {
    const page = await browser.newPage({ offline: true, ...options });
    const faults = [];
    page.setDefaultTimeout(120_000);
    page.on("pageerror", (error) => faults.push(error.message));
    page.on("console", (message) => faults.push(message.text()));
    page.on("request", (request) => request.url() === address || faults.push(`asked for ${request.url()}`));
    try {
        await page.goto(address);
        await use(page);
        assert.deepEqual(faults, []);
    } finally {
        await page.close();
    }
}

/** The first cell of each row of the list. */
export const listed = async (page) => (await page.locator("#list td:first-child").allTextContents()).map(Number);
