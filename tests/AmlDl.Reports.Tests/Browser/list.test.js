import assert from "node:assert/strict";
import { test } from "node:test";
import { amldl, example, listed, report, visit, write } from "./pages.js";

const small = report(write("small.aml", `CV('v', 120); C('top'); C('Topic'); C('x')
INC(T('v'), 'top')
REGION(7)
INC('top', 'Topic')
EXC(F('v', 3), 'Topic')
EXC('x', M('v'))
`));
const status = (page) => page.getByRole("status").textContent();

test("Duples are filtered by sign, region and source line", () => visit(small, async (page) => {
    const [sign, region, line] = ["sign", "region", "line"].map((name) => page.locator(`[name=${name}]`));
    await sign.selectOption("negative");
    assert.deepEqual(await listed(page), [121, 122]);
    await sign.selectOption("conflict");
    assert.deepEqual(await listed(page), [121]);
    await sign.selectOption("positive");
    await region.selectOption("7");
    assert.deepEqual(await listed(page), [120]);

    await page.getByRole("button", { name: "Clear" }).click();
    assert.equal(await status(page), "1–50 of 123 duples");
    for (const [text, duples] of [["4-5", [120, 121]], ["small.aml:6", [122]], ["other.aml:6", []], ["six", []]]) {
        await line.fill(text);
        assert.deepEqual(await listed(page), duples, text);
    }

    assert.equal(await line.getAttribute("aria-invalid"), "true");
}));

test("A search finds parts of names, or whole names in quotes", () => visit(small, async (page) => {
    const searches = [["TOPI", [120, 121]], ['"Topic" "top"', [120]], ['"v" "x"', [122]], ["v[119]", [119, 122]]];
    for (const [words, duples] of searches) {
        await page.getByRole("searchbox").fill(words);
        assert.deepEqual(await listed(page), duples, words);
    }

    assert.deepEqual(await page.locator("#list .found").allTextContents(), ["v[119]", "v[119]"]);
    await page.getByRole("button", { name: "and 103 more" }).click();
    assert.equal(await page.locator("#list tr:last-child .name").count(), 121);
}));

test("A constant, a line and the conflicts each lead to their duples", () => visit(small, async (page) => {
    const buttons = [["[data-find=Topic]", [120, 121]], ["#lines [data-line$=':6']", [122]], ["[data-sign]", [121]]];
    for (const [selector, duples] of buttons) {
        await page.locator(selector).click();
        assert.deepEqual(await listed(page), duples, selector);
    }
}));

test("The keyboard reaches the theme, the search and every page of the list", () => visit(small, async (page) => {
    const press = async (...keys) => {
        for (const key of keys) {
            await page.keyboard.press(key);
        }
    };
    await press("Tab", "Enter");
    assert.equal(await page.locator("html").getAttribute("data-theme"), "dark");

    await press("/", "v", "Enter");
    assert.equal(await status(page), "1–50 of 122 duples");
    await press("Tab", "Tab", "Tab", "Tab", "Tab", "Tab", "Enter", "Enter", "Enter");
    assert.equal(await status(page), "101–122 of 122 duples");
    await press("Shift+Tab", "Space");
    assert.equal(await status(page), "51–100 of 122 duples");
}));

test("A step of a proof stands beside its node, and lights it up", () => visit(small, async (page) => {
    await page.locator(".steps li").first().focus();

    assert.deepEqual(await page.locator(".node.lit text").allTextContents(), ["1. top"]);
    assert.equal(await page.locator(".edge.lit").count(), 2);
    assert.match(await page.locator(".steps .lit").innerText(), /small\.aml:4\s+INC\('top', 'Topic'\)/);
    const [graph, steps] = await Promise.all([".proof svg", ".steps"].map((part) => page.locator(part).boundingBox()));
    assert.ok(graph.x + graph.width <= steps.x);
}));

test("A model's atoms are searched by their constants", () => {
    const printed = amldl("model", example("embedding.aml"), "--method", "full", "--json", "-o", "m.amlm");
    const { atoms } = JSON.parse(printed);
    const holding = atoms.flatMap((atom, number) => (atom.includes(1) ? [number] : []));
    return visit(report("m.amlm"), async (page) => {
        await page.locator("[data-find=bird]").click();

        assert.notEqual(holding.length, 0);
        assert.deepEqual((await listed(page)).sort(), holding.sort());
    });
});

test("A million duples make a small page, which says what it left out and keeps the lone conflict", () => {
    const program = `CV('a', 1000); CV('b', 1000)\nINC(T('a', i), T('b', j))\nEXC(F('a', 777), F('b', 333))\n`;
    return visit(report(write("million.aml", program)), async (page) => {
        assert.match(await page.locator("#left-out").innerText(), /50,000 of 1,000,001 duples are shown/);
        assert.match(await status(page), /among the 50,000 of 1,000,001 in this page/);
        assert.ok(await page.locator("*").count() < 2000);
        assert.ok((await page.content()).length < 4e6);

        await page.getByRole("searchbox").fill('"a[777]" "b[333]"');
        assert.deepEqual(await listed(page), [777_333, 1_000_000]);
    });
});
