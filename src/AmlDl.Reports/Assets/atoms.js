// The list of a model's atoms. Each is [number, set].
function atomTest(search) {
    return ([, set]) => search.every((matches) => holdsMatch(set, matches));
}

function atomRow([number, set], search) {
    const figures = [String(number), formatCount(set[0])].map((text) => element("td", "number place", text));
    return element("tr", "", ...figures, setCell(set, search, "term sentence"));
}

startPager(data.atoms, "atoms", atomTest, atomRow);
