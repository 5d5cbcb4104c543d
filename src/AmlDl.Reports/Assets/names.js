// Searching and showing sets of constants. A set is its size, then positions in `data.names`; a very long one is cut.
const data = JSON.parse(document.getElementById("data").textContent);
const formatCount = (count) => count.toLocaleString("en-US");

/** Makes an element. Strings among the children become text, which keeps users' names from being read as markup. */
function element(tag, className, ...children) {
    const made = document.createElement(tag);
    made.className = className;
    made.append(...children);
    return made;
}

/** A test of names: a "quoted" word is a whole name or a vector's, and any other is part of a name in any case. */
function nameTest(word) {
    if (/^".*"$/.test(word)) {
        const whole = word.slice(1, -1).replace(/\\(["\\])/g, "$1");
        return (name) => name === whole || (name.startsWith(whole) && /^\[\d+\]$/.test(name.slice(whole.length)));
    }

    const part = word.replace(/^"/, "").toLowerCase();
    return (name) => name.toLowerCase().includes(part);
}

const quoteName = (name) => `"${name.replace(/["\\]/g, "\\$&")}"`;

/** For each word of a search, whether each name matches it. */
function searchNames(text) {
    const words = text.match(/"(?:[^"\\]|\\.)*"|\S+/g) ?? [];
    return words.map((word) => data.names.map(nameTest(word)));
}

const holdsMatch = (set, matches) => set.some((member, position) => position > 0 && matches[member]);

/** A cell with the first names of a set and those that were searched for, and a button that shows the rest. */
function setCell(set, search, className = "term") {
    const usualNames = 16;
    const cell = element("td", className);
    const [size, ...members] = set;
    const isFound = (member) => search.some((matches) => matches[member]);
    const show = (shown) => cell.replaceChildren(...shown.flatMap((member) =>
        [element("code", isFound(member) ? "name found" : "name", data.names[member]), " "]));

    const found = members.filter(isFound).slice(0, usualNames);
    const first = members.filter((member, position) => position < usualNames || found.includes(member));
    show(first);
    if (first.length < size) {
        const more = element("button", "link", `and ${formatCount(size - first.length)} more`);
        more.addEventListener("click", () => {
            show(members);
            if (members.length < size) {
                cell.append(element("small", "", `and ${formatCount(size - members.length)} left out`));
            }

            cell.tabIndex = -1;
            cell.focus();
        });
        cell.append(more);
    }

    return cell;
}
