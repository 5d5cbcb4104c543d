// What holds for each kind of page: its policy, its themes, its structure and its fit on a small screen.
import assert from "node:assert/strict";
import { test } from "node:test";
import { amldl, example, report, visit, write } from "./pages.js";

amldl("model", example("embedding.aml"), "-o", "animals.amlm");
amldl("learn", example("iris.csv"), "--target", "species", "--rounds", "3", "-o", "iris.amlm");
amldl("learn", example("iris.csv"), "--target", "petal width", "--task", "regression", "--size=5", "-o", "card.amlm");
const pages = {
    "an embedding": report(example("inconsistent.aml")),
    "long names": report(write(`${"f".repeat(80)}.aml`, "a = C('a' * 500)\nINC(a, C('b'))\nEXC(a, 'b')\n")),
    "a rule package": report(example("tame/flawed.xml"), "--disjoint", "refer,decline"),
    "a model": report("animals.amlm"),
    "a classifier": report("iris.amlm"),
    "a score card": report("card.amlm"),
};

/** In the browser: the luminance of the page, and the least contrast of any text with the colours behind it. */
function measureColours() {
    const pixel = new OffscreenCanvas(1, 1).getContext("2d", { willReadFrequently: true });
    const paint = (colour) => {
        pixel.fillStyle = colour;
        pixel.fillRect(0, 0, 1, 1);
        const [red, green, blue] = [...pixel.getImageData(0, 0, 1, 1).data].map((value) => (value / 255) ** 2.2);
        return 0.2126 * red + 0.7152 * green + 0.0722 * blue;
    };
    const ground = (element) => {
        if (element !== document.body) {
            ground(element.parentElement);
        }

        return paint(getComputedStyle(element).backgroundColor);
    };
    const contrasts = [...document.body.querySelectorAll(":not(script, svg *)")]
        .filter((element) => [...element.childNodes].some((node) => node.data?.trim()))
        .map((element) => [ground(element) + 0.05, paint(getComputedStyle(element).color) + 0.05])
        .map((pair) => Math.max(...pair) / Math.min(...pair));
    return { ground: ground(document.body), contrast: Math.min(...contrasts) };
}

for (const [kind, address] of Object.entries(pages)) {
    test(`The page of ${kind} is legible in dark and in light`, () => visit(address, async (page) => {
        const dark = await page.evaluate(measureColours);
        await page.getByRole("button", { name: "Dark theme", pressed: true }).click();
        const light = await page.evaluate(measureColours);

        assert.ok(dark.ground < 0.05 && light.ground > 0.9, `${dark.ground}, ${light.ground}`);
        assert.ok(dark.contrast >= 4.5 && light.contrast >= 4.5, `${dark.contrast}, ${light.contrast}`);
    }, { colorScheme: "dark" }));

    test(`The page of ${kind} fits a phone, and names its parts`, () => visit(address, async (page) => {
        assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), 360);
        const titles = await page.locator("h2").allTextContents();
        assert.deepEqual(await page.getByRole("navigation").getByRole("link").allTextContents(), titles);
        for (const role of ["region", "img", "button", "searchbox", "combobox", "textbox"]) {
            assert.equal(await page.getByRole(role, { name: /./ }).count(), await page.getByRole(role).count(), role);
        }

        const overflowing = await page.locator(".node").evaluateAll((nodes) => nodes.filter((node) =>
            node.querySelector("text").getBBox().width > node.querySelector("rect").getBBox().width).length);
        assert.equal(overflowing, 0);
    }, { viewport: { width: 360, height: 700 } }));
}

test("The policy lets the page load nothing, and run no other script", () => visit(pages["a model"], async (page) => {
    page.removeAllListeners("console");
    const outcome = await page.evaluate(async () => {
        document.head.append(Object.assign(document.createElement("script"), { textContent: "window.ran = true" }));
        return { loaded: await fetch("data:,text").then(() => true, () => false), ran: window.ran === true };
    });

    assert.deepEqual(outcome, { loaded: false, ran: false });
}));

test("Without JavaScript a conflict's proof is still there", () => visit(pages["an embedding"], async (page) => {
    assert.ok(await page.locator(".proof svg").isVisible());
    assert.match(await page.locator("#duples").innerText(), /needs JavaScript/);
}, { javaScriptEnabled: false }));
