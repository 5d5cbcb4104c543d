// Shows the items that pass the form's filters, a screenful at a time.
const form = document.getElementById("filters");

/**
 * @param items All the items that the page holds.
 * @param noun What they are, in the plural.
 * @param makeTest Given the matches of the searched words, gives a test of one item.
 * @param makeRow Given an item and those matches, gives its table row.
 */
function startPager(items, noun, makeTest, makeRow) {
    const rowsPerPage = 50;
    const previous = document.getElementById("previous");
    const next = document.getElementById("next");
    let search = [];
    let passed = items;
    let start = 0;

    function describe(end) {
        const range = passed.length === 0
            ? `No ${noun}`
            : `${formatCount(start + 1)}–${formatCount(end)} of ${formatCount(passed.length)} ${noun}`;
        return items.length < data.total
            ? `${range}, among the ${formatCount(items.length)} of ${formatCount(data.total)} in this page`
            : range;
    }

    function turnTo(first) {
        start = first;
        const end = Math.min(start + rowsPerPage, passed.length);
        const rows = passed.slice(start, end).map((item) => makeRow(item, search));
        document.querySelector("#list tbody").replaceChildren(...rows);
        document.getElementById("status").textContent = describe(end);

        // A button that is truly disabled would lose the keyboard's focus on the last page.
        previous.setAttribute("aria-disabled", start === 0);
        next.setAttribute("aria-disabled", end === passed.length);
    }

    function filter() {
        search = searchNames(form.elements.words.value);
        passed = items.filter(makeTest(search));
        turnTo(0);
    }

    previous.addEventListener("click", () => turnTo(Math.max(0, start - rowsPerPage)));
    next.addEventListener("click", () => turnTo(start + rowsPerPage < passed.length ? start + rowsPerPage : start));
    form.addEventListener("input", filter);
    form.addEventListener("submit", (event) => event.preventDefault());
    form.addEventListener("reset", (event) => {
        event.preventDefault();
        setFilters({});
    });
    filter();
}

/** Gives the named filters these values, and clears the others. */
function setFilters(values) {
    form.querySelectorAll("[name]").forEach((field) => (field.value = values[field.name] ?? ""));
    form.dispatchEvent(new Event("input"));
}

function goToFilter(name) {
    form.closest("section").scrollIntoView();
    form.elements[name].focus({ preventScroll: true });
}

// Buttons elsewhere on the page ask for one constant, one line or one sign.
document.addEventListener("click", (event) => {
    const { find, line, sign } = event.target.closest("button")?.dataset ?? {};
    const values = { words: find === undefined ? undefined : quoteName(find), line, sign };
    const name = Object.keys(values).find((key) => values[key] !== undefined);
    if (name) {
        setFilters(values);
        goToFilter(name);
    }
});

document.addEventListener("keydown", (event) => {
    if (event.key === "/" && !event.ctrlKey && !event.metaKey && !event.target.matches("input, select")) {
        event.preventDefault();
        goToFilter("words");
    }
});
