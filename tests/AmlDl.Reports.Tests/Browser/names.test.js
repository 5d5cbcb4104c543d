// Users' names are text in every kind of page.
import assert from "node:assert/strict";
import { test } from "node:test";
import { amldl, listed, report, visit, write } from "./pages.js";

const names = [
    "</script><marquee>",
    '"><marquee id="x">',
    "' autofocus title='",
    "&amp; &lt;b&gt; \\",
    "</title></svg><marquee>",
    "<!--<script>",
];
const fileName = "<marquee>\"&amp;'";
const oneLine = (text) => text.replace(/\s+/g, " ");

async function assertText(page, sections) {
    assert.equal(await page.locator("marquee, [autofocus], #x").count(), 0);
    assert.ok((await page.title()).startsWith(fileName));
    assert.ok((await page.locator("h1").textContent()).startsWith(fileName));
    for (const section of sections) {
        const text = oneLine((await page.locator(section).allTextContents()).join());
        names.forEach((name) => assert.ok(text.includes(name), `${section} lacks ${name}`));
    }
}

const chain = `names = ${JSON.stringify(names)}
for name in names:
    C(name)
for low, high in zip(names, names[1:]):
    INC(low, high)  # </code><marquee>
`;

test("Names are text in an embedding", () => {
    const program = write(`${fileName}.aml`, `${chain}EXC(names[0], names[-1])\n`);
    return visit(report(program), async (page) => {
        await assertText(page, [".proof svg text", ".steps", "#order svg text", "#constants", "#list"]);
        assert.match(await page.locator("#lines").textContent(), /# <\/code><marquee>/);
        for (const [position, duples] of [[0, 5], [0, 1], [1, 2], [2, 3], [3, 4], [4, 5]].entries()) {
            await page.locator("[data-find]").nth(position).click();
            assert.deepEqual(await listed(page), duples, names[position]);
        }

        await page.locator("#lines [data-line]").last().click();
        assert.deepEqual(await listed(page), [5]);
    });
});

test("Names are text in a model", () => {
    amldl("model", write("chain.aml", chain), "--method", "full", "-o", `${fileName}.amlm`);
    return visit(report(`${fileName}.amlm`), (page) => assertText(page, ["#order svg text", "#constants", "#list"]));
});

test("Names are text in a rule package", () => {
    const quoted = names.map((name) => `"${name.replace(/[&<"]/g, (character) => `&#${character.charCodeAt(0)};`)}"`);
    const params = quoted.map((name) => `<param name=${name} type="boolean"/>`);
    const matches = (count) => quoted.slice(0, count).map((name) => `<match on=${name}/>`).join("");
    const classes = quoted.map((name, i) =>
        `<classify as=${name} yields="y${i}" desc=${name}>${matches(i + 1)}</classify>`);
    const twice = `<classify as="twice">${matches(names.length).repeat(2)}</classify>`;
    const body = [...params, ...classes, twice].join("\n");
    const rules = `<package xmlns="http://www.lovullo.com/rater">${body}</package>`;
    const address = report(write(`${fileName}.xml`, rules), "--disjoint", `${names[0]},${names[5]}`);
    return visit(address, async (page) => {
        await assertText(page, [".finding h3", ".cases", "#implications svg title", "#classifications", "#params"]);
        assert.deepEqual(Object.keys(JSON.parse(await page.locator(".witness").textContent())), names);
    });
});

/** A table with a class for each name, and a column that tells each class from the others. */
function writeTable(header) {
    const cell = (text) => `"${text.replaceAll('"', '""')}"`;
    const rows = names.map((name, row) => [...names.map((_, column) => (row === column ? 255 : 0)), cell(name)].join());
    return write("names.csv", `${header.map(cell).join()}\n${`${rows.join("\n")}\n`.repeat(50)}`);
}

test("Names are text in a classifier", () => {
    const table = writeTable([...names, "<marquee>"]);
    amldl("learn", table, "--target", "<marquee>", "--rounds", "2", "--test", table, "-o", `${fileName}.amlm`);
    return visit(report(`${fileName}.amlm`), (page) => assertText(page, ["#confusion", "#columns", "#atoms"]));
});

test("Names are text in a score card", () => {
    const table = writeTable([...names, "<marquee>"]);
    amldl("learn", table, "--target", "<marquee>", "--size", "30", "-o", `${fileName}.amlm`);
    return visit(report(`${fileName}.amlm`), (page) => assertText(page, ["#card"]));
});

test("Names are text in pictures of atoms", () => {
    const table = writeTable([...names.map((_, i) => `pixel_${i % 2}_${i >> 1}`), "label"]);
    amldl("learn", table, "--target", "label", "--rounds", "1", "-o", `${fileName}.amlm`);
    return visit(report(`${fileName}.amlm`), (page) => assertText(page, ["#pictures h3", "#pictures svg title"]));
});
