// The list of duples. Each is [number, kind, left, right, region], then a position in `data.lines` and its loop values
// if it has a source. A line is [file, number, text].
const [positive, negative, conflict] = [0, 1, 2];
const kindsOfSign = {
    "": [positive, negative, conflict],
    positive: [positive],
    negative: [negative, conflict],
    conflict: [conflict],
};

/** Reads a field as "12", "10-20" or "file:12", and gives a test of a number and a file. Other text passes nothing. */
function rangeTest(field) {
    const text = field.value.trim();
    const [, file, low, high] = text.match(/^(?:(.*):)?(-?\d+)(?:\s*[-–]\s*(-?\d+)?)?$/) ?? [];
    field.setAttribute("aria-invalid", text !== "" && low === undefined);
    return (number, itsFile) => text === ""
        || (number >= Number(low) && number <= Number(high ?? low) && (file === undefined || file === itsFile));
}

function dupleTest(search) {
    const kinds = kindsOfSign[form.elements.sign.value];
    const isRegion = rangeTest(form.elements.region);
    const isLine = rangeTest(form.elements.line);
    return ([, kind, left, right, region, line]) => kinds.includes(kind)
        && isRegion(region)
        && isLine(data.lines[line]?.[1], data.lines[line]?.[0])
        && search.every((matches) => holdsMatch(left, matches) || holdsMatch(right, matches));
}

function dupleRow([number, kind, left, right, region, line, values], search) {
    const sign = element("td", "relation", element("span", "sign", kind === positive ? "≤" : "≰"));
    if (kind === conflict) {
        sign.append(" ", element("small", "", "conflict"));
    }

    const row = element(
        "tr",
        kind === conflict ? "bad" : "",
        element("td", "number place", String(number)),
        setCell(left, search, "term number"),
        sign,
        setCell(right, search),
        element("td", "number place", String(region)));
    if (line !== undefined) {
        const [file, lineNumber, text] = data.lines[line];
        const place = element("button", "link", lineNumber > 0 ? `${file}:${lineNumber}` : file);
        place.dataset.line = `${file}:${lineNumber}`;
        place.title = text;
        row.append(element("td", "", place, " ", element("small", "", values)));
    }

    return row;
}

startPager(data.duples, "duples", dupleTest, dupleRow);
